apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: parley
spec:
  rules:
    - host: parley.localhost
      http:
        paths:
          - path: /agentic-dispatch
            pathType: Prefix
            backend: { service: { name: agentic-dispatch, port: { name: http } } }
          - path: /v1
            pathType: Prefix
            backend: { service: { name: agentic-dispatch, port: { name: http } } }
          - path: /a2a
            pathType: Prefix
            backend: { service: { name: a2a-bridge, port: { name: http } } }
          - path: /.well-known/agent-card.json
            pathType: ImplementationSpecific
            backend: { service: { name: a2a-bridge, port: { name: http } } }
          - path: /.well-known/jwks.json
            pathType: ImplementationSpecific
            backend: { service: { name: a2a-bridge, port: { name: http } } }
          - path: /metrics
            pathType: Prefix
            backend: { service: { name: nowhere, port: { name: http } } }
          - path: /
            pathType: Prefix
            backend: { service: { name: control, port: { name: http } } }
---
# An Ingress cannot refuse a path, but it can send it to a Service with no pods.
apiVersion: v1
kind: Service
metadata:
  name: nowhere
spec:
  ports:
    - { name: http, port: 8420 }
