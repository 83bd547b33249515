# The configuration, the policy and the workflows. Each pod names its own volume of secrets.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    metadata:
      labels: { parley/nats: client }
    spec:
      containers:
        - name: parley
          volumeMounts:
            - { name: secrets, mountPath: /srv/parley/.parley/secrets, readOnly: true }
            - { name: config, mountPath: /srv/parley/config, readOnly: true }
            - { name: partners, mountPath: /srv/parley/config/policy/partners, readOnly: true }
            - { name: contracts, mountPath: /srv/parley/config/policy/contracts, readOnly: true }
            - { name: sharing, mountPath: /srv/parley/config/policy/sharing, readOnly: true }
            - { name: workflows, mountPath: /srv/parley/config/workflows, readOnly: true }
      volumes:
        - { name: config, configMap: { name: parley-config } }
        - { name: partners, configMap: { name: partners } }
        - { name: contracts, configMap: { name: contracts } }
        - { name: sharing, configMap: { name: sharing } }
        - { name: workflows, configMap: { name: workflows } }
