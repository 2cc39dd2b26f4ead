receivers:
  otlp:
    protocols:
      grpc: { endpoint: "0.0.0.0:4317" }

processors:
  batch:

exporters:
  prometheus:
    endpoint: "0.0.0.0:8889"
    # A dead silo's slots and queue would otherwise be shown for five minutes more.
    metric_expiration: 30s
  otlp/aspire:
    endpoint: "aspire:18889"
    tls: { insecure: true }

service:
  pipelines:
    metrics: { receivers: [otlp], processors: [batch], exporters: [prometheus] }
    traces: { receivers: [otlp], processors: [batch], exporters: [otlp/aspire] }
    logs: { receivers: [otlp], processors: [batch], exporters: [otlp/aspire] }
