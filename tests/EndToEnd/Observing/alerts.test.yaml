# For `promtool test rules`: each alert fires for the one series that is past its limit, and not before.
rule_files: [../../../deploy/alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - { series: 'biosweep_store_reachable{job="biosweep-silo",instance="1"}', values: 1 0 1 1 1 1 1 0 0 0 0 }
      - { series: 'biosweep_store_reachable{job="biosweep-hub",instance="2"}', values: 1+0x10 }
      - { series: 'biosweep_slots_capacity{job="biosweep-silo",instance="1"}', values: 2 2 2 2 2 2 stale }
      - { series: 'biosweep_experiment_idle_seconds{biosweep_experiment="stuck",instance="1"}', values: 1500+60x10 }
      - { series: 'biosweep_experiment_idle_seconds{biosweep_experiment="stuck",instance="new"}', values: 0+60x10 }
      - { series: 'biosweep_experiment_idle_seconds{biosweep_experiment="moving",instance="1"}', values: 30+0x10 }
      - { series: 'biosweep_agent_silence_seconds{biosweep_site="north",biosweep_dataset="arms"}', values: 600+60x10 }
      - { series: 'biosweep_agent_silence_seconds{biosweep_site="south",biosweep_dataset="arms"}', values: 90+0x10 }
      - { series: 'biosweep_certificate_remaining_seconds{job="biosweep-hub",biosweep_certificate="https"}', values: 1814700-60x10 }
      - { series: 'biosweep_certificate_remaining_seconds{job="biosweep-hub",biosweep_certificate="authority"}', values: 3e8+0x10 }
    promql_expr_test:
      - { eval_time: 4m, expr: 'count_over_time(ALERTS{alertstate="firing"}[4m])', exp_samples: [] }
      - eval_time: 10m
        expr: sum without (alertstate, severity) (ALERTS{alertstate="firing"})
        exp_samples:
          - { value: 1, labels: '{alertname="StorageUnreachable",job="biosweep-silo",instance="1"}' }
          - { value: 1, labels: '{alertname="NoSilo"}' }
          - { value: 1, labels: '{alertname="ExperimentStalled",biosweep_experiment="stuck"}' }
          - { value: 1, labels: '{alertname="SiteSilent",biosweep_site="north",biosweep_dataset="arms"}' }
          - { value: 1, labels: '{alertname="CertificateEnding",job="biosweep-hub",biosweep_certificate="https"}' }
