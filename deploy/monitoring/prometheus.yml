global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: parley
    static_configs:
      - targets:
          - agentic-dispatch:8420
          - agentic-loop:8420
          - agentic-model:8420
          - agentic-tools:8420
          - workflow:8420
          - joint-compute:8420
          - slim-bridge:8420
          - a2a-bridge:8420
          - directory-bridge:8420
          - audit-sink:8420
          - control:8420
