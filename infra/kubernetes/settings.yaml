apiVersion: v1
kind: ConfigMap
metadata: { name: solvers }
data:
  SOLVERS_URLS: http://0.0.0.0:8080
  MASSTRANSIT_USAGE_TELEMETRY: "false"
