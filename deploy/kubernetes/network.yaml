# Only silos reach the silo port. The gateway is open to any client, and mutual TLS decides who gets in.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: biosweep-silo
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: biosweep-silo }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: biosweep-silo }
      ports: [{ port: silo }]
    - ports: [{ port: gateway }]
