apiVersion: 1
providers:
  - name: solvers
    type: file
    options: { path: /etc/grafana/provisioning/dashboards }
