# There is no Service: silos and clients find each pod's own address in the membership table.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: biosweep-silo
spec:
  replicas: 3
  selector:
    matchLabels: { app.kubernetes.io/name: biosweep-silo }
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  template:
    metadata:
      labels: { app.kubernetes.io/name: biosweep-silo }
    spec:
      # A silo gets 20 s to finish its units and 8 s to leave.
      terminationGracePeriodSeconds: 40
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: silo
          image: biosweep:1.0.0
          args: [silo, --address, $(POD_IP), --slots, $(CORES), --port, "11111", --gateway-port, "30000", --health-port, "8080"]
          envFrom:
            - configMapRef: { name: biosweep }
            - secretRef: { name: biosweep-storage }
          env:
            - name: POD_IP
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - name: POD_NAME
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
            - name: CORES
              valueFrom: { resourceFieldRef: { resource: requests.cpu } }
            - name: OTEL_RESOURCE_ATTRIBUTES
              value: service.instance.id=$(POD_NAME)
          ports:
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
            - { name: health, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /alive, port: health }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /alive, port: health }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /health, port: health }
            periodSeconds: 5
            timeoutSeconds: 5
          # No limit on CPU: a throttled silo misses the others' probes and is taken for dead.
          resources:
            requests: { cpu: "4", memory: 4Gi }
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
          secret: { secretName: biosweep-silo-tls, defaultMode: 288 } # 0440
        - name: tmp
          emptyDir: {}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: biosweep-silo
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: biosweep-silo }
