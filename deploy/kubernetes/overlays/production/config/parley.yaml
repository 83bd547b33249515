# Every pod reads this file. Its paths hold in the pods, and in the overlay's folder too.
org: { id: local } # choose your own before you invite a partner

nats:
  url: [nats://nats-0.nats:4222, nats://nats-1.nats:4222, nats://nats-2.nats:4222]
  logins_dir: ../.parley/secrets
  replicas: 3
  # The servers start at the same time as the services.
  connect_timeout: 1m
http: { host: 0.0.0.0 }
agentic_dispatch: { rate_limit_per_minute: 120, max_active_loops: 5000 }
policy: { dir: policy }
slim_bridge:
  slim_endpoint: http://slim-node:46357
