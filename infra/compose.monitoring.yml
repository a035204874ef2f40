# Also publishes Grafana and the trace viewer, on loopback only:
#   docker compose -f docker-compose.yml -f infra/compose.monitoring.yml up -d
services:
  grafana:
    ports: ["127.0.0.1:3000:3000"]
  jaeger:
    ports: ["127.0.0.1:16686:16686"]
