apiVersion: apps/v1
kind: Deployment
metadata:
  name: agentic-dispatch
  labels: { parley/kind: service }
spec:
  selector:
    matchLabels: { app: agentic-dispatch }
  template:
    metadata:
      labels: { app: agentic-dispatch, parley/egress: open }
    spec:
      containers:
        - name: parley
          args: [--config, config/parley.yaml, run, agentic-dispatch, --allow-idle]
          envFrom:
            - secretRef: { name: agentic-dispatch-env, optional: true }
      volumes:
        - name: secrets
          secret: { secretName: agentic-dispatch, defaultMode: 0440 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: agentic-dispatch
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app: agentic-dispatch }
---
apiVersion: v1
kind: Service
metadata:
  name: agentic-dispatch
spec:
  selector: { app: agentic-dispatch }
  ports:
    - { name: http, port: 8420 }
