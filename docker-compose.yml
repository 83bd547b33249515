# docker compose up, then open http://127.0.0.1:8420. See docs/deploying.md.
name: parley

x-confined: &confined
  user: "1000:1000"
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  logging: { driver: local }

x-parley: &parley
  <<: *confined
  image: ${PARLEY_IMAGE:-parley:local}
  pull_policy: never
  # Reaps what the SLIM SDK's processes and MCP servers leave behind.
  init: true
  entrypoint: [parley, --config, config/parley.yaml]

x-checks: &checks { interval: 10s, timeout: 5s, retries: 3, start_period: 2m, start_interval: 2s }

x-service: &service
  <<: *parley
  depends_on:
    nats: { condition: service_healthy }
  stop_grace_period: 20s
  healthcheck:
    <<: *checks
    test: [CMD, node, -e, "fetch('http://127.0.0.1:8420/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]

x-config: &config ./deploy/compose/config:/srv/parley/config:ro

# Each container sees one folder of this volume, which holds only the secrets that it needs.
x-share: &share { type: volume, source: shares, target: /srv/parley/.parley/secrets, read_only: true }

services:
  # Makes the secrets that are missing, shares them out, and ends.
  secrets:
    <<: *parley
    build: .
    command: [secrets, shares, --password, grafana]
    restart: "no"
    network_mode: none
    volumes:
      - *config
      - secrets:/srv/parley/.parley/secrets
      - shares:/srv/parley/shares
      # Mounted here first, the new volume belongs to user 1000, and so NATS need not be root.
      - nats:/srv/parley/nats

  nats:
    <<: *confined
    image: nats:2.14.0-alpine
    command: [nats-server, --config, /etc/nats/nats.conf]
    depends_on:
      secrets: { condition: service_completed_successfully }
    ports: ["127.0.0.1:${PARLEY_NATS_PORT:-4222}:4222"]
    stop_grace_period: 1m
    healthcheck:
      <<: *checks
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8222/healthz"]
    volumes:
      - ./deploy/compose/nats.conf:/etc/nats/nats.conf:ro
      - { <<: *share, target: /etc/nats/secrets, volume: { subpath: nats } }
      - nats:/data

  slim-node:
    <<: *parley
    entrypoint: [parley, --config, slim-node.yaml]
    command: [slim-node]
    networks: [slim]
    ports: ["127.0.0.1:${PARLEY_SLIM_PORT:-46357}:46357"]
    healthcheck:
      <<: *checks
      test: [CMD, node, -e, "net.connect(46357, '127.0.0.1', () => process.exit())"]
    volumes:
      - ./deploy/compose/slim-node.yaml:/srv/parley/slim-node.yaml:ro

  agentic-dispatch:
    <<: *service
    command: [run, agentic-dispatch, --allow-idle]
    networks: [default, edge]
    volumes:
      - *config
      - { <<: *share, volume: { subpath: agentic-dispatch } }

  agentic-loop:
    <<: *service
    command: [run, agentic-loop, --allow-idle]
    volumes:
      - *config
      - { <<: *share, volume: { subpath: agentic-loop } }

  agentic-model:
    <<: *service
    command: [run, agentic-model, --allow-idle]
    environment: [OPENAI_API_KEY]
    volumes:
      - *config
      - { <<: *share, volume: { subpath: agentic-model } }

  agentic-tools:
    <<: *service
    command: [run, agentic-tools, --allow-idle]
    volumes:
      - *config
      - { <<: *share, volume: { subpath: agentic-tools } }

  workflow:
    <<: *service
    command: [run, workflow, --allow-idle]
    volumes:
      - *config
      - { <<: *share, volume: { subpath: workflow } }

  joint-compute:
    <<: *service
    command: [run, joint-compute, --allow-idle]
    volumes:
      - *config
      - { <<: *share, volume: { subpath: joint-compute } }

  slim-bridge:
    <<: *service
    command: [run, slim-bridge, --allow-idle]
    networks: [default, slim]
    volumes:
      - *config
      - { <<: *share, volume: { subpath: slim-bridge } }

  a2a-bridge:
    <<: *service
    command: [run, a2a-bridge, --allow-idle]
    networks: [default, edge]
    volumes:
      - *config
      - { <<: *share, volume: { subpath: a2a-bridge } }

  directory-bridge:
    <<: *service
    command: [run, directory-bridge, --allow-idle]
    volumes:
      - *config
      - { <<: *share, volume: { subpath: directory-bridge } }

  audit-sink:
    <<: *service
    command: [run, audit-sink, --allow-idle]
    volumes:
      - *config
      - { <<: *share, volume: { subpath: audit-sink } }
      - audit:/srv/parley/.parley/audit

  control:
    <<: *service
    command: [run, control, --allow-idle]
    networks: [default, edge]
    volumes:
      - *config
      - { <<: *share, volume: { subpath: control } }

  # Puts the console and the APIs on one origin.
  edge:
    <<: *confined
    image: nginx:1.28-alpine
    entrypoint: [nginx, -e, stderr, -c, /etc/nginx/edge.conf]
    depends_on:
      agentic-dispatch: { condition: service_started }
      control: { condition: service_started }
    networks: [edge]
    ports: ["127.0.0.1:${PARLEY_PORT:-8420}:8080"]
    healthcheck:
      <<: *checks
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8080/healthz"]
    volumes:
      - ./deploy/compose/edge.conf:/etc/nginx/edge.conf:ro

  # docker compose run --rm parley COMMAND
  parley:
    <<: *parley
    profiles: [commands]
    command: [--help]
    restart: "no"
    networks: [default, slim]
    environment: [OPENAI_API_KEY]
    volumes:
      - ./deploy/compose/config:/srv/parley/config
      - secrets:/srv/parley/.parley/secrets
      - audit:/srv/parley/.parley/audit

  ollama:
    profiles: [ollama]
    image: ollama/ollama:0.12.3
    restart: unless-stopped
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    healthcheck:
      <<: *checks
      test: [CMD, ollama, list]
    volumes:
      - ollama:/root/.ollama

  prometheus:
    <<: *confined
    profiles: [monitoring]
    image: prom/prometheus:v3.5.0
    user: nobody
    ports: ["127.0.0.1:${PARLEY_PROMETHEUS_PORT:-9090}:9090"]
    healthcheck:
      <<: *checks
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9090/-/ready"]
    volumes:
      - ./deploy/monitoring/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./deploy/monitoring/alerts.yml:/etc/prometheus/alerts.yml:ro
      - prometheus:/prometheus

  grafana:
    <<: *confined
    profiles: [monitoring]
    image: grafana/grafana:12.2.0
    # The user who may read its password, in the group that its files belong to.
    user: "1000:0"
    depends_on:
      secrets: { condition: service_completed_successfully }
    environment:
      GF_SECURITY_ADMIN_PASSWORD__FILE: /run/secrets/password
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_ANALYTICS_CHECK_FOR_PLUGIN_UPDATES: "false"
      GF_PLUGINS_PREINSTALL_DISABLED: "true"
    ports: ["127.0.0.1:${PARLEY_GRAFANA_PORT:-3000}:3000"]
    healthcheck:
      <<: *checks
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]
    volumes:
      - ./deploy/monitoring/grafana-datasource.yml:/etc/grafana/provisioning/datasources/parley.yml:ro
      - ./deploy/monitoring/grafana-dashboards.yml:/etc/grafana/provisioning/dashboards/parley.yml:ro
      - ./deploy/monitoring/dashboard.json:/etc/grafana/dashboards/parley.json:ro
      - { <<: *share, target: /run/secrets, volume: { subpath: grafana } }
      - grafana:/var/lib/grafana

# What faces the outside cannot reach NATS.
networks:
  edge:
  slim:

volumes:
  secrets:
  shares:
  nats:
  audit:
  ollama:
  prometheus:
  grafana:
