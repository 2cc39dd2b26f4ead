apiVersion: 1
providers:
  - name: biosweep
    type: file
    options: { path: /etc/grafana/dashboards }
