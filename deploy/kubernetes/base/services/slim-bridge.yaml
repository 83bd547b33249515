apiVersion: apps/v1
kind: Deployment
metadata:
  name: slim-bridge
  labels: { parley/kind: service }
spec:
  selector:
    matchLabels: { app: slim-bridge }
  template:
    metadata:
      labels: { app: slim-bridge, parley/egress: open }
    spec:
      containers:
        - name: parley
          args: [--config, config/parley.yaml, run, slim-bridge, --allow-idle]
          envFrom:
            - secretRef: { name: slim-bridge-env, optional: true }
      volumes:
        - name: secrets
          secret: { secretName: slim-bridge, defaultMode: 0440 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: slim-bridge
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app: slim-bridge }
