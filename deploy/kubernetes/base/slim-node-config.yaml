# Before partners reach the node from outside, make this https and add node_tls.
slim_bridge:
  host_node: true
  slim_endpoint: http://0.0.0.0:46357
