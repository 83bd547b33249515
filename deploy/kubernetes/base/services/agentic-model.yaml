apiVersion: apps/v1
kind: Deployment
metadata:
  name: agentic-model
  labels: { parley/kind: service }
spec:
  selector:
    matchLabels: { app: agentic-model }
  template:
    metadata:
      labels: { app: agentic-model, parley/egress: open }
    spec:
      containers:
        - name: parley
          args: [--config, config/parley.yaml, run, agentic-model, --allow-idle]
          envFrom:
            - secretRef: { name: agentic-model-env, optional: true }
      volumes:
        - name: secrets
          secret: { secretName: agentic-model, defaultMode: 0440 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: agentic-model
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app: agentic-model }
