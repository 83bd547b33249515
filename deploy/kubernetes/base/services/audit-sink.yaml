apiVersion: apps/v1
kind: Deployment
metadata:
  name: audit-sink
  labels: { parley/kind: service }
spec:
  # Its volume attaches to one node at a time. While it is away, the streams hold what it has yet to record.
  strategy: { type: Recreate }
  selector:
    matchLabels: { app: audit-sink }
  template:
    metadata:
      labels: { app: audit-sink }
    spec:
      containers:
        - name: parley
          args: [--config, config/parley.yaml, run, audit-sink, --allow-idle]
          envFrom:
            - secretRef: { name: audit-sink-env, optional: true }
      volumes:
        - name: secrets
          secret: { secretName: audit-sink, defaultMode: 0440 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: audit-sink
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app: audit-sink }
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: audit
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: { storage: 2Gi }
