# The supplier. A tool serves its quotes, and a workflow of its own its orders.
org: { id: globex }
http: { port: 8422 }
agentic_tools:
  http_tools:
    price: { url: "http://127.0.0.1:8432/price", method: post, description: Price an order }
    reserve: { url: "http://127.0.0.1:8432/reserve", method: post, description: Set stock aside }
    ship: { url: "http://127.0.0.1:8432/ship", method: post, description: Ship what is reserved }
slim_bridge:
  slim_endpoint: http://127.0.0.1:46357
  reconnect_interval: 500ms
  max_reconnect_attempts: 60
