# parley partner accept adds the DID, the keys and the group.
trust: verified
classification_ceiling: internal
rate_limit_per_minute: 600 # a round takes five requests
operations:
  joint_compute: { tool: joint_compute }
