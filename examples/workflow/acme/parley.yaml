# The retailer, whose workflow restocks an article. It also hosts the SLIM node.
org: { id: acme }
http: { port: 8421 }
agentic_tools:
  http_tools:
    sales: { url: "http://127.0.0.1:8432/sales", method: post, description: Get an article's sales }
    budget: { url: "http://127.0.0.1:8432/budget", method: post, description: Get what is left to spend }
slim_bridge:
  slim_endpoint: http://127.0.0.1:46357
  host_node: true
  reconnect_interval: 500ms
  max_reconnect_attempts: 60
