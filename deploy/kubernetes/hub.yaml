# The hub keeps nothing of its own, so any replica can answer any request.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: biosweep-hub
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: biosweep-hub }
  template:
    metadata:
      labels: { app.kubernetes.io/name: biosweep-hub }
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: hub
          image: biosweep:1.0.0
          # It answers to the names in its certificate.
          args: [serve, --address, 0.0.0.0, --port, "5380", --certificate, /tls/tls.crt, --key, /tls/tls.key]
          envFrom:
            - configMapRef: { name: biosweep }
            - secretRef: { name: biosweep-storage }
          env:
            - name: POD_NAME
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
            - name: OTEL_RESOURCE_ATTRIBUTES
              value: service.instance.id=$(POD_NAME)
          ports:
            - { name: https, containerPort: 5380 }
          startupProbe:
            httpGet: { path: /alive, port: https, scheme: HTTPS }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /alive, port: https, scheme: HTTPS }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /health, port: https, scheme: HTTPS }
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: { cpu: 500m, memory: 512Mi }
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
          secret: { secretName: biosweep-hub-tls, defaultMode: 288 } # 0440
        - name: tmp
          emptyDir: {}
---
# Reachable inside the cluster alone, until you give it a load balancer or an ingress.
apiVersion: v1
kind: Service
metadata:
  name: biosweep-hub
spec:
  selector: { app.kubernetes.io/name: biosweep-hub }
  ports:
    - { name: https, port: 443, targetPort: https }
