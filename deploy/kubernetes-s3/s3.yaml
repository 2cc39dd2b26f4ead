# One server on one volume, which is all the data: back it up as docs/backup.md says.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: biosweep-s3
spec:
  serviceName: biosweep-s3
  selector:
    matchLabels: { app.kubernetes.io/name: biosweep-s3 }
  template:
    metadata:
      labels: { app.kubernetes.io/name: biosweep-s3 }
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: minio
          image: quay.io/minio/minio:RELEASE.2025-01-20T14-49-07Z
          args: [server, /data, --certs-dir, /tmp/certs]
          env:
            - name: MINIO_ROOT_USER
              valueFrom: { secretKeyRef: { name: biosweep-storage, key: AWS_ACCESS_KEY_ID } }
            - name: MINIO_ROOT_PASSWORD
              valueFrom: { secretKeyRef: { name: biosweep-storage, key: AWS_SECRET_ACCESS_KEY } }
            - { name: MINIO_UPDATE, value: "off" }
            - { name: MINIO_CALLHOME_ENABLE, value: "off" }
            - { name: MINIO_BROWSER, value: "off" }
          ports:
            - { name: s3, containerPort: 9000 }
          readinessProbe:
            httpGet: { path: /minio/health/ready, port: s3 }
          resources:
            requests: { cpu: "1", memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /data }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 100Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: biosweep-s3
spec:
  selector: { app.kubernetes.io/name: biosweep-s3 }
  ports:
    - { name: s3, port: 9000 }
