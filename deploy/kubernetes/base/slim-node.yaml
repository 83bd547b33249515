apiVersion: apps/v1
kind: Deployment
metadata:
  name: slim-node
spec:
  # Members meet only on the same node, so there are never two.
  replicas: 1
  strategy: { type: Recreate }
  selector:
    matchLabels: { app: slim-node }
  template:
    metadata:
      labels: { app: slim-node }
    spec:
      containers:
        - name: parley
          args: [--config, config/slim-node.yaml, slim-node]
          ports:
            - { name: slim, containerPort: 46357 }
          readinessProbe:
            tcpSocket: { port: slim }
            periodSeconds: 5
          livenessProbe:
            tcpSocket: { port: slim }
            failureThreshold: 6
          volumeMounts:
            - { name: config, mountPath: /srv/parley/config, readOnly: true }
      volumes:
        - { name: config, configMap: { name: slim-node-config } }
---
apiVersion: v1
kind: Service
metadata:
  name: slim-node
spec:
  selector: { app: slim-node }
  ports:
    - { name: slim, port: 46357 }
