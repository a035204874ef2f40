global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [rules.yml]

scrape_configs:
  # A service's name resolves to all of its replicas.
  - job_name: solvers
    dns_sd_configs:
      - type: A
        port: 8080
        names:
          - results
          - submission
          - worker-job-shop
          - worker-due-window
          - worker-due-window-parallel
          - worker-deteriorating
          - worker-compressible
