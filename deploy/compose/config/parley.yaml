# Every container reads this file. After a change: docker compose restart
org: { id: local } # choose your own before you invite a partner

nats:
  url: nats://nats:4222
  logins_dir: ../.parley/secrets
http: { host: 0.0.0.0 }
agentic_dispatch: { rate_limit_per_minute: 120, max_active_loops: 5000 }
policy: { dir: policy }
slim_bridge:
  slim_endpoint: http://slim-node:46357

# NATS sets this much of its disk aside at the start.
audit_sink: { max_log_mb: 2048, max_content_mb: 2048 }

# Until there is a model, a stand-in answers. This one needs the profile ollama.
# model_registry:
#   endpoints:
#     local: { provider: ollama, url: "http://ollama:11434/v1", model: "qwen3:8b", stream: true }
