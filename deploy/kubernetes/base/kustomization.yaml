# An overlay adds the ConfigMap parley-config, and the Secrets that parley secrets writes.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - nats.yaml
  - slim-node.yaml
  - operator.yaml
  - ingress.yaml
  - network-policies.yaml
  - services/a2a-bridge.yaml
  - services/agentic-dispatch.yaml
  - services/agentic-loop.yaml
  - services/agentic-model.yaml
  - services/agentic-tools.yaml
  - services/audit-sink.yaml
  - services/control.yaml
  - services/directory-bridge.yaml
  - services/joint-compute.yaml
  - services/slim-bridge.yaml
  - services/workflow.yaml

configMapGenerator:
  - { name: nats-config, files: [nats.conf] }
  - { name: slim-node-config, files: [slim-node.yaml=slim-node-config.yaml] }
  # Empty until an overlay merges files into them.
  - name: partners
  - name: contracts
  - name: sharing
  - name: workflows

patches:
  - path: patches/parley-pod.yaml
    target: { kind: Deployment }
  - path: patches/mesh-files.yaml
    target: { kind: Deployment, labelSelector: "parley/kind in (service, operator)" }
  - path: patches/service-pod.yaml
    target: { kind: Deployment, labelSelector: parley/kind=service }
  - path: patches/audit-volume.yaml
    target: { kind: Deployment, name: audit-sink|operator }
