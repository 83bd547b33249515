id: forecasting
version: 1.0.0
parties: [acme, initech]
effective: 2026-01-01
expires: 2099-12-31
purposes: [restocking]
sla: { max_latency: 5m }
retention: 90d
operations:
  forecast:
    provider: initech
    description: Forecast next month's demand for an article
    tools: [market_trend]
    request:
      required: [sku, monthly_sales]
      properties: { sku: { type: string }, monthly_sales: { type: integer } }
    response:
      required: [units]
      properties: { units: { type: integer } }
