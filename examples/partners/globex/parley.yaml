# The carrier. It also hosts the SLIM node.
org: { id: globex }
http: { port: 8422 }
model_registry:
  endpoints:
    script: { url: "http://127.0.0.1:8432/v1", model: script }
agents:
  quoter:
    prompt: You quote freight. The price is the total weight times the rate card's price per kilogram.
    tools: ["*"]
agentic_tools:
  http_tools:
    rate_card: { url: "http://127.0.0.1:8432/rates", method: get, description: Get today's freight rates }
tool_classification: { rate_card: internal }
slim_bridge:
  slim_endpoint: http://127.0.0.1:46357
  host_node: true
  reconnect_interval: 500ms
  max_reconnect_attempts: 60
