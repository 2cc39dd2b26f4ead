# The servers of `local.sh start s3`: an S3 server, Redis, and Prometheus with the alert rules.

tools=(redis-server prometheus)
command -v weed >/dev/null || tools+=(minio)
servers=(s3 redis prometheus)

# metrics_port N: where the hub (0) or a silo serves its metrics.
metrics_port() { port $((9464 + $1)); }

start_redis() {
  # In a file, since every user of the machine can read a command line.
  printf '%s\n' "bind 127.0.0.1" "port $(port 6380)" 'save ""' "requirepass $(secret redis)" >"$state/redis.conf"
  launch redis redis-server "$state/redis.conf"
}

start_prometheus() {
  cp "$root/deploy/alerts.yaml" "$state"
  cat >"$state/prometheus.yaml" <<END
global: { scrape_interval: 2s, evaluation_interval: 2s }
rule_files: [alerts.yaml]
scrape_configs:
  - job_name: biosweep-hub
    static_configs: [{ targets: ["127.0.0.1:$(metrics_port 0)"] }]
  - job_name: biosweep-silo
    static_configs: [{ targets: ["127.0.0.1:$(metrics_port 1)", "127.0.0.1:$(metrics_port 2)"] }]
END
  echo "http://127.0.0.1:$(port 9091)" >"$state/dashboard.url"
  launch prometheus prometheus --config.file "$state/prometheus.yaml" --storage.tsdb.path "$state/prometheus" \
    --web.listen-address "127.0.0.1:$(port 9091)"
}

start_servers() {
  AWS_ACCESS_KEY_ID=biosweep AWS_SECRET_ACCESS_KEY=$(secret s3) launch s3 "$root/deploy/s3-server.sh" "$state/s3" "$(port 9000)"
  start_redis
  start_prometheus
  await s3 "API: http|Start Seaweed S3 API Server"
  await redis "Ready to accept connections"
  await prometheus "Server is ready"
}

settings() {
  cat <<END
unset AWS_SESSION_TOKEN AWS_ENDPOINT_URL_S3 OTEL_EXPORTER_OTLP_ENDPOINT
export BIOSWEEP_STORAGE=s3://biosweep BIOSWEEP_MEMBERSHIP=redis://:$(secret redis)@127.0.0.1:$(port 6380)
export AWS_ENDPOINT_URL=http://127.0.0.1:$(port 9000) AWS_REGION=us-east-1
export AWS_ACCESS_KEY_ID=biosweep AWS_SECRET_ACCESS_KEY=$(secret s3)
END
}
