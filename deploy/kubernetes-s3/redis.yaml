# It holds the list of silos alone, and needs no volume: they fill it again.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: biosweep-redis
spec:
  # Two at once would be two clusters.
  strategy: { type: Recreate }
  selector:
    matchLabels: { app.kubernetes.io/name: biosweep-redis }
  template:
    metadata:
      labels: { app.kubernetes.io/name: biosweep-redis }
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: redis
          image: redis:7.2-alpine
          args: [redis-server, --save, "", --requirepass, $(REDIS_PASSWORD)]
          env:
            - name: REDIS_PASSWORD
              valueFrom: { secretKeyRef: { name: biosweep-storage, key: REDIS_PASSWORD } }
          ports:
            - { name: redis, containerPort: 6379 }
          readinessProbe:
            tcpSocket: { port: redis }
          resources:
            requests: { cpu: 100m, memory: 64Mi }
            limits: { memory: 256Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
---
apiVersion: v1
kind: Service
metadata:
  name: biosweep-redis
spec:
  selector: { app.kubernetes.io/name: biosweep-redis }
  ports:
    - { name: redis, port: 6379 }
