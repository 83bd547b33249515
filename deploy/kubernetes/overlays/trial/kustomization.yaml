# One replica of each service. It fits a cluster of one node.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: parley

# parley secrets writes the last of these.
resources: [namespace.yaml, ../../base, secrets]

images:
  - { name: parley, newTag: local }

configMapGenerator:
  - { name: parley-config, files: [config/parley.yaml] }
