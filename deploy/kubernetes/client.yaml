# A place to run commands from, since a client has to reach the pods' own addresses.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: biosweep-client
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: biosweep-client }
  template:
    metadata:
      labels: { app.kubernetes.io/name: biosweep-client }
    spec:
      terminationGracePeriodSeconds: 1
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: client
          image: biosweep:1.0.0
          command: [sleep, infinity]
          envFrom:
            - configMapRef: { name: biosweep }
            - secretRef: { name: biosweep-storage }
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { memory: 4Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /tls, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: tls
          secret: { secretName: biosweep-client-tls, defaultMode: 288 } # 0440
        - name: tmp
          emptyDir: {}
