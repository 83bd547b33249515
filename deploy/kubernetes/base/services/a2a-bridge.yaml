apiVersion: apps/v1
kind: Deployment
metadata:
  name: a2a-bridge
  labels: { parley/kind: service }
spec:
  selector:
    matchLabels: { app: a2a-bridge }
  template:
    metadata:
      labels: { app: a2a-bridge, parley/egress: open }
    spec:
      containers:
        - name: parley
          args: [--config, config/parley.yaml, run, a2a-bridge, --allow-idle]
          envFrom:
            - secretRef: { name: a2a-bridge-env, optional: true }
      volumes:
        - name: secrets
          secret: { secretName: a2a-bridge, defaultMode: 0440 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: a2a-bridge
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app: a2a-bridge }
---
apiVersion: v1
kind: Service
metadata:
  name: a2a-bridge
spec:
  selector: { app: a2a-bridge }
  ports:
    - { name: http, port: 8420 }
