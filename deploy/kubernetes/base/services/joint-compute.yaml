apiVersion: apps/v1
kind: Deployment
metadata:
  name: joint-compute
  labels: { parley/kind: service }
spec:
  selector:
    matchLabels: { app: joint-compute }
  template:
    metadata:
      labels: { app: joint-compute }
    spec:
      containers:
        - name: parley
          args: [--config, config/parley.yaml, run, joint-compute, --allow-idle]
          envFrom:
            - secretRef: { name: joint-compute-env, optional: true }
      volumes:
        - name: secrets
          secret: { secretName: joint-compute, defaultMode: 0440 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: joint-compute
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app: joint-compute }
