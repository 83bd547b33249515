# Two replicas of each service but audit-sink, a node for each NATS server, and TLS at the ingress.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: parley

# parley secrets writes the last of these.
resources: [namespace.yaml, ../../base, secrets]

images:
  - { name: parley, newName: example.com/parley, newTag: 0.1.0 } # where you pushed it

configMapGenerator:
  - { name: parley-config, files: [config/parley.yaml] }

patches:
  - target: { kind: Ingress }
    patch: |
      - { op: replace, path: /spec/rules/0/host, value: parley.example.com }
      - { op: add, path: /spec/tls, value: [{ hosts: [parley.example.com], secretName: parley-tls }] }
  - target: { kind: Deployment, labelSelector: parley/kind=service }
    patch: |
      - { op: add, path: /spec/replicas, value: 2 }
  - target: { kind: Deployment, name: audit-sink }
    patch: |
      - { op: replace, path: /spec/replicas, value: 1 }
  - target: { kind: StatefulSet, name: nats }
    patch: |
      - { op: replace, path: /spec/volumeClaimTemplates/0/spec/resources/requests/storage, value: 100Gi }
      - op: add
        path: /spec/template/spec/affinity
        value:
          podAntiAffinity:
            requiredDuringSchedulingIgnoredDuringExecution:
              - { topologyKey: kubernetes.io/hostname, labelSelector: { matchLabels: { app: nats } } }
