# The audit log's checkpoints, apart from NATS. The two pods that mount them must be on one node.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    metadata:
      labels: { parley/volume: audit }
    spec:
      affinity:
        podAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: { parley/volume: audit }
      containers:
        - name: parley
          volumeMounts:
            - { name: audit, mountPath: /srv/parley/.parley/audit }
      volumes:
        - { name: audit, persistentVolumeClaim: { claimName: audit } }
