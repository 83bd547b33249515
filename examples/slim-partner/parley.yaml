# A mesh that hosts a SLIM node and invites one partner to a group. See partner.mjs for how to run the two.
org: { id: acme }
slim_bridge:
  host_node: true
  slim_endpoint: http://127.0.0.1:46357
  shared_secret_env: SLIM_SECRET
  reconnect_interval: 1s
  groups:
    - id: quotes
      allow_unsigned: true
      members: [globex/sales/agent]
