apiVersion: apps/v1
kind: Deployment
metadata:
  name: directory-bridge
  labels: { parley/kind: service }
spec:
  selector:
    matchLabels: { app: directory-bridge }
  template:
    metadata:
      labels: { app: directory-bridge, parley/egress: open }
    spec:
      containers:
        - name: parley
          args: [--config, config/parley.yaml, run, directory-bridge, --allow-idle]
          envFrom:
            - secretRef: { name: directory-bridge-env, optional: true }
      volumes:
        - name: secrets
          secret: { secretName: directory-bridge, defaultMode: 0440 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: directory-bridge
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app: directory-bridge }
