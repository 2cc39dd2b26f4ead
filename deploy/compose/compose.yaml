# A cluster with dashboards on one machine. It needs certificates and a .env file first: see docs/deploy.md.
name: biosweep

x-settings: &settings
  BIOSWEEP_STORAGE: "${BIOSWEEP_STORAGE:-DefaultEndpointsProtocol=http;AccountName=biosweep;AccountKey=${STORAGE_KEY};\
    BlobEndpoint=http://azurite:10000/biosweep;TableEndpoint=http://azurite:10002/biosweep}"
  BIOSWEEP_TLS_CERT: /run/secrets/tls.crt
  BIOSWEEP_TLS_KEY: /run/secrets/tls.key
  BIOSWEEP_TLS_CA: /run/secrets/ca.crt
  OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4317
  OTEL_METRIC_EXPORT_INTERVAL: "5000"

x-biosweep: &biosweep
  image: "biosweep:${BIOSWEEP_VERSION:-1.0.0}"
  environment: *settings
  # Compose mounts secrets as they are, and only their owner can read the keys.
  user: "${OWNER:?see docs/deploy.md}"
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]

services:
  azurite:
    image: mcr.microsoft.com/azure-storage/azurite:3.35.0
    command: >-
      azurite --location /data --blobHost 0.0.0.0 --tableHost 0.0.0.0
      --silent --skipApiVersionCheck --disableTelemetry --disableProductStyleUrl
    environment:
      AZURITE_ACCOUNTS: "biosweep:${STORAGE_KEY:?see docs/deploy.md}"
    volumes: [storage:/data]
    healthcheck:
      test: [CMD, nc, -z, 127.0.0.1, "10002"]
      interval: 2s
      retries: 30
    restart: unless-stopped

  silo:
    <<: *biosweep
    build: { context: ../.., dockerfile: deploy/Dockerfile }
    entrypoint: [sh, -c, 'exec biosweep silo --address "$$(hostname -i | cut -d " " -f 1)" --slots ${SLOTS:-2}']
    deploy: { replicas: 2 }
    secrets:
      - { source: silo-certificate, target: tls.crt }
      - { source: silo-key, target: tls.key }
      - { source: authority, target: ca.crt }
    depends_on:
      azurite: { condition: service_healthy }
      collector: { condition: service_started }
    # A silo gets 20 s to finish its units and 8 s to leave.
    stop_grace_period: 40s
    restart: unless-stopped

  # It answers to the names in its certificate.
  hub:
    <<: *biosweep
    command: serve --address 0.0.0.0 --port 5380 --certificate /run/secrets/tls.crt --key /run/secrets/tls.key
    ports: ["${HUB_ADDRESS:-127.0.0.1}:5380:5380"]
    secrets:
      - { source: hub-certificate, target: tls.crt }
      - { source: hub-key, target: tls.key }
      - { source: authority, target: ca.crt }
    depends_on: [silo]
    restart: unless-stopped

  # docker compose run --rm client demo
  client:
    <<: *biosweep
    profiles: [client]
    working_dir: /work
    volumes: ["${STUDIES:-../..}:/work"]
    secrets:
      - { source: client-certificate, target: tls.crt }
      - { source: client-key, target: tls.key }
      - { source: authority, target: ca.crt }

  collector:
    image: otel/opentelemetry-collector-contrib:0.135.0
    volumes: ["./collector.yaml:/etc/otelcol-contrib/config.yaml:ro"]
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ../alerts.yaml:/etc/prometheus/alerts.yaml:ro
      - metrics:/prometheus
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.1.1
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/biosweep.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_ANALYTICS_CHECK_FOR_PLUGIN_UPDATES: "false"
    volumes:
      - ./grafana/datasources.yaml:/etc/grafana/provisioning/datasources/biosweep.yaml:ro
      - ./grafana/dashboards.yaml:/etc/grafana/provisioning/dashboards/biosweep.yaml:ro
      - ./grafana/biosweep.json:/etc/grafana/dashboards/biosweep.json:ro
    restart: unless-stopped

  # Traces and logs. `docker compose logs aspire` shows its login link.
  aspire:
    image: mcr.microsoft.com/dotnet/aspire-dashboard:9.5
    ports: ["127.0.0.1:18888:18888"]
    environment:
      ASPIRE_DASHBOARD_TELEMETRY_OPTOUT: "true"
    restart: unless-stopped

secrets:
  authority: { file: ../certs/ca.crt }
  silo-certificate: { file: ../certs/silo.crt }
  silo-key: { file: ../certs/silo.key }
  hub-certificate: { file: ../certs/hub.crt }
  hub-key: { file: ../certs/hub.key }
  client-certificate: { file: ../certs/client.crt }
  client-key: { file: ../certs/client.key }

volumes:
  storage:
  metrics:
