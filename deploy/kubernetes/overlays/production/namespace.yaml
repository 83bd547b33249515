apiVersion: v1
kind: Namespace
metadata:
  name: parley
  labels: { pod-security.kubernetes.io/enforce: restricted }
