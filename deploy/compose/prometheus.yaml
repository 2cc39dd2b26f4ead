global:
  scrape_interval: 5s

rule_files: [alerts.yaml]

scrape_configs:
  - job_name: collector
    # Keeps each process's own service and instance as `job` and `instance`.
    honor_labels: true
    static_configs:
      - targets: ["collector:8889"]
