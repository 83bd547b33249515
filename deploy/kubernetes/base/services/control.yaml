apiVersion: apps/v1
kind: Deployment
metadata:
  name: control
  labels: { parley/kind: service }
spec:
  selector:
    matchLabels: { app: control }
  template:
    metadata:
      labels: { app: control, parley/egress: open }
    spec:
      containers:
        - name: parley
          args: [--config, config/parley.yaml, run, control, --allow-idle]
          envFrom:
            - secretRef: { name: control-env, optional: true }
      volumes:
        - name: secrets
          secret: { secretName: control, defaultMode: 0440 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: control
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app: control }
---
apiVersion: v1
kind: Service
metadata:
  name: control
spec:
  selector: { app: control }
  ports:
    - { name: http, port: 8420 }
