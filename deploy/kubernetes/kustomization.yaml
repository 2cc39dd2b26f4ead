# The secrets come first: see docs/deploy.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: biosweep
resources: [silos.yaml, hub.yaml, client.yaml, network.yaml]

# Where you pushed the image that deploy/Dockerfile builds. Give each version a tag of its own, and never reuse one.
images:
  - { name: biosweep, newName: registry.example.com/biosweep, newTag: 1.0.0 }

configMapGenerator:
  - name: biosweep
    literals:
      - BIOSWEEP_TLS_CERT=/tls/tls.crt
      - BIOSWEEP_TLS_KEY=/tls/tls.key
      - BIOSWEEP_TLS_CA=/tls/ca.crt
      # Your collector, such as http://collector.monitoring:4317. Empty, no telemetry is sent.
      - OTEL_EXPORTER_OTLP_ENDPOINT=
      - OTEL_METRIC_EXPORT_INTERVAL=5000
