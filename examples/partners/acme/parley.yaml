# The manufacturer. Its agent reads an order, and asks the carrier for a quote.
org: { id: acme }
http: { port: 8421 }
model_registry:
  endpoints:
    script: { url: "http://127.0.0.1:8432/v1", model: script }
agents:
  general:
    prompt: You help the sales team. For a shipping quote, look the order up, and give it to the carrier's tool.
    tools: [find_order, "globex__*"]
agentic_tools:
  http_tools:
    find_order:
      url: "http://127.0.0.1:8432/orders/{id}"
      method: get
      description: Look up an order by its id
      parameters: { required: [id], properties: { id: { type: string } } }
tool_classification: { find_order: internal }
slim_bridge:
  slim_endpoint: http://127.0.0.1:46357
  reconnect_interval: 500ms
  max_reconnect_attempts: 60
