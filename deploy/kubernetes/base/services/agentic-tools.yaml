apiVersion: apps/v1
kind: Deployment
metadata:
  name: agentic-tools
  labels: { parley/kind: service }
spec:
  selector:
    matchLabels: { app: agentic-tools }
  template:
    metadata:
      labels: { app: agentic-tools, parley/egress: open }
    spec:
      containers:
        - name: parley
          args: [--config, config/parley.yaml, run, agentic-tools, --allow-idle]
          envFrom:
            - secretRef: { name: agentic-tools-env, optional: true }
      volumes:
        - name: secrets
          secret: { secretName: agentic-tools, defaultMode: 0440 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: agentic-tools
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app: agentic-tools }
