id: learning
version: 1.0.0
parties: [acme, globex]
effective: 2026-01-01
expires: 2099-12-31
purposes: [maintenance]
sla: { max_latency: 2m }
retention: 30d
operations:
  joint_compute:
    provider: globex
    description: Take a step of a joint computation
    request: { required: [job, step] }
    response: {}
