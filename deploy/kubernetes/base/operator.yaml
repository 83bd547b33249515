# Where parley commands run. It may do everything on NATS, so it is off until someone needs it.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: operator
  labels: { parley/kind: operator }
spec:
  replicas: 0
  selector:
    matchLabels: { app: operator }
  template:
    metadata:
      labels: { app: operator, parley/egress: open }
    spec:
      containers:
        - name: parley
          command: [sleep, infinity]
      volumes:
        - name: secrets
          secret: { secretName: operator, defaultMode: 0440 }
