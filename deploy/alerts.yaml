# Prometheus rules for a biosweep cluster. See docs/telemetry.md.
groups:
  - name: biosweep
    rules:
      - alert: StorageUnreachable
        expr: biosweep_store_reachable == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.job }} {{ $labels.instance }} cannot reach the storage. Work waits for it, and none is lost."

      - alert: NoSilo
        expr: absent(biosweep_slots_capacity{job="biosweep-silo"} > 0)
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No silo reports. Experiments wait until one is started.

      - alert: ExperimentStalled
        expr: max by (biosweep_experiment) (biosweep_experiment_idle_seconds) > 30 * 60
        labels: { severity: warning }
        annotations:
          summary: "An experiment has not advanced for half an hour. See `biosweep status {{ $labels.biosweep_experiment }}`."

      - alert: SiteSilent
        expr: min by (biosweep_site, biosweep_dataset) (biosweep_agent_silence_seconds) > 15 * 60
        labels: { severity: warning }
        annotations:
          summary: "The agent of {{ $labels.biosweep_dataset }} at {{ $labels.biosweep_site }} has been silent for 15 minutes."

      - alert: CertificateEnding
        expr: min by (job, biosweep_certificate) (biosweep_certificate_remaining_seconds) < 21 * 24 * 3600
        labels: { severity: warning }
        annotations:
          summary: "The {{ $labels.biosweep_certificate }} certificate of {{ $labels.job }} ends within three weeks."
