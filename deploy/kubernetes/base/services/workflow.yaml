apiVersion: apps/v1
kind: Deployment
metadata:
  name: workflow
  labels: { parley/kind: service }
spec:
  selector:
    matchLabels: { app: workflow }
  template:
    metadata:
      labels: { app: workflow }
    spec:
      containers:
        - name: parley
          args: [--config, config/parley.yaml, run, workflow, --allow-idle]
          envFrom:
            - secretRef: { name: workflow-env, optional: true }
      volumes:
        - name: secrets
          secret: { secretName: workflow, defaultMode: 0440 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: workflow
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app: workflow }
