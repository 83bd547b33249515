# The forecaster. An agent serves its operation.
org: { id: initech }
http: { port: 8423 }
model_registry:
  endpoints:
    script: { url: "http://127.0.0.1:8432/v1", model: script }
agents:
  forecaster:
    prompt: You forecast demand. It is the monthly sales times the market's growth.
    tools: [market_trend]
agentic_tools:
  http_tools:
    market_trend: { url: "http://127.0.0.1:8432/market_trend", method: post, description: Get the market's growth }
slim_bridge:
  slim_endpoint: http://127.0.0.1:46357
  reconnect_interval: 500ms
  max_reconnect_attempts: 60
