apiVersion: 1
providers:
  - name: Parley
    type: file
    options: { path: /etc/grafana/dashboards }
