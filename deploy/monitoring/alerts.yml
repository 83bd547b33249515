# Prometheus rules for one mesh. docs/monitoring.md describes the metrics.
groups:
  - name: parley-processes
    rules:
      - alert: ParleyDown
        # A target is Parley's if its job says so, or if it has lately served Parley's metrics.
        expr: up{job=~".*parley.*"} == 0 or (up == 0 and on (job, instance) last_over_time(parley_ready[1d]))
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} does not answer a scrape."
          action: Read its log and start it again. Its messages wait in NATS meanwhile.
      - alert: ParleyNotScraped
        expr: absent(parley_ready)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No Parley process is being scraped, so no other rule here can fire.
          action: Check Prometheus's targets, and that http.host lets Prometheus reach each service.
      - alert: ParleyNotReady
        expr: parley_ready == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} is running but not ready."
          action: Its /readyz lists what is missing. Run parley doctor to check NATS, the models and SLIM.

  - name: parley-bus
    rules:
      - alert: ParleyConsumerLag
        expr: max by (consumer) (parley_consumer_pending_messages) > 100
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $value }} messages wait for {{ $labels.consumer }}."
          action: If its handlers are slow, check the model, tool or disk that they wait for. Otherwise add a replica.
      - alert: ParleyConsumerStuck
        # An outbox holds messages for as long as its partner is away, and a partner's tool while it asks for consent.
        expr: |
          max by (consumer) (min_over_time(parley_consumer_unacked_messages{consumer!~".*-outbox-.*|tool-exec-.*__.*"}[15m])) > 0
          and sum by (consumer) (rate(parley_messages_total{outcome="retried"}[15m])) > 0
          unless sum by (consumer) (rate(parley_messages_total{outcome="handled"}[15m])) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.consumer }} keeps retrying, and has finished nothing for 15 minutes."
          action: Look for "message will be retried" in the service's log, and remove the reason that it gives.
      - alert: ParleyDeadLetters
        expr: time() - max(parley_dead_letters_last_timestamp_seconds) < 900
        labels: { severity: warning }
        annotations:
          summary: A message was set aside in the last 15 minutes.
          action: Run parley dlq list and parley dlq show. Remove the cause, then run parley dlq retry.
      - alert: ParleyLoopsFailing
        expr: |
          sum(increase(parley_loops_ended_total{outcome="failed"}[15m])) > 3
          and sum(rate(parley_loops_ended_total{outcome="failed"}[15m])) / sum(rate(parley_loops_ended_total[15m])) > 0.1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: More than a tenth of loops fail.
          action: The dashboard's "Loops ended" gives the code. Check the model's endpoint, or raise the limit that it names.
      - alert: ParleyRefusalsHigh
        expr: sum by (source, code) (rate(parley_refusals_total[5m])) > 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "More than one refusal a second: {{ $labels.code }} at {{ $labels.source }}."
          action: Search the audit log for the code to find the sender. Have it corrected, or revoke it.

  - name: parley-partners
    rules:
      - alert: ParleyPartnerAvailability
        expr: |
          sum by (partner, operation, direction) (increase(parley_partner_calls_total{outcome=~"answered|late"}[1h]))
            / sum by (partner, operation, direction) (increase(parley_partner_calls_total{outcome!="refused"}[1h]))
            < max by (partner, operation, direction) (parley_partner_sla_availability_ratio)
          and sum by (partner, operation, direction) (increase(parley_partner_calls_total{outcome=~"failed|timeout"}[1h])) > 2
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: >-
            {{ $labels.direction }} calls of {{ $labels.operation }} with {{ $labels.partner }} were
            {{ $value | humanizePercentage }} available in the last hour, which is below the contract.
          action: If outbound, send the partner's operator the output of parley audit report. If inbound, check the tool or agent that serves it.
      - alert: ParleyPartnerLatency
        expr: |
          sum by (partner, operation, direction) (increase(parley_partner_calls_total{outcome=~"late|timeout"}[15m]))
            / sum by (partner, operation, direction) (increase(parley_partner_calls_total{outcome!="refused"}[15m])) > 0.05
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: >-
            {{ $value | humanizePercentage }} of {{ $labels.direction }} calls of {{ $labels.operation }} with
            {{ $labels.partner }} miss the contract's max_latency.
          action: If outbound, run parley groups and tell the partner's operator. If inbound, look at consumer lag and model time.
      - alert: ParleyPartnerBreakerOpen
        expr: max by (partner, operation) (parley_partner_breaker_open) == 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "Calls of {{ $labels.operation }} to {{ $labels.partner }} are held back, because it kept failing."
          action: Tell the partner's operator. The next call that succeeds closes the breaker.
      - alert: ParleyPartnerKeysRefused
        expr: |
          sum by (code) (rate(parley_refusals_total{source="admit", code=~"bad_signature|key_mismatch|key_revoked|key_expired|undecryptable"}[5m])) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Envelopes keep being refused with {{ $labels.code }}."
          action: If a partner has new keys, run parley partner accept on its new card. If none has, find who else is in the group that the log names.
      - alert: ParleyGroupInactive
        expr: max by (group) (slim_session_state{state="active"}) == 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "The SLIM group {{ $labels.group }} has no active session."
          action: Run parley groups. Check the SLIM node, and that the partner's bridge is running.
      - alert: ParleyContractExpiring
        expr: (max by (partner, contract) (parley_contract_expiry_timestamp_seconds) - time()) > 0 < 14 * 86400
        labels: { severity: warning }
        annotations:
          summary: "The contract {{ $labels.contract }} with {{ $labels.partner }} expires in {{ $value | humanizeDuration }}."
          action: Have both parties run parley contract sign on a new version, then run parley policy apply.

  - name: parley-models
    rules:
      - alert: ParleyModelUnavailable
        expr: max by (endpoint) (parley_model_breaker_state) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "The model endpoint {{ $labels.endpoint }} keeps failing."
          action: Run parley doctor. Check the endpoint's address, key and credit, or give its capability a fallback.
      - alert: ParleyModelOverloaded
        expr: sum by (endpoint) (rate(parley_model_overflow_total[5m])) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Requests for {{ $labels.endpoint }} find no room to wait."
          action: Raise the endpoint's limits if its provider allows it, or add another endpoint.
      - alert: ParleyCostSurge
        expr: |
          sum(increase(parley_model_cost_total[1h])) > 5 * sum(increase(parley_model_cost_total[1d] offset 1h)) / 24
          and sum(increase(parley_model_cost_total[1h])) > 10
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The last hour cost {{ $value | humanize }}, over five times the hourly mean of the day before.
          action: Find the costly loops and cancel them. Set max_cost on their agent.
