# Every pod that runs a service.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    metadata:
      labels: { parley/kind: service }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "8420" }
    spec:
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { parley/kind: service }
          matchLabelKeys: [app]
      containers:
        - name: parley
          ports:
            - { name: http, containerPort: 8420 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 60
          # Not /readyz: a restart mends no outage of NATS.
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          # Requests still come until the ingress has heard that the pod is going.
          lifecycle:
            preStop:
              exec: { command: [sleep, "5"] }
