apiVersion: apps/v1
kind: Deployment
metadata:
  name: agentic-loop
  labels: { parley/kind: service }
spec:
  selector:
    matchLabels: { app: agentic-loop }
  template:
    metadata:
      labels: { app: agentic-loop }
    spec:
      containers:
        - name: parley
          args: [--config, config/parley.yaml, run, agentic-loop, --allow-idle]
          envFrom:
            - secretRef: { name: agentic-loop-env, optional: true }
      volumes:
        - name: secrets
          secret: { secretName: agentic-loop, defaultMode: 0440 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: agentic-loop
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app: agentic-loop }
