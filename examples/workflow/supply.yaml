id: supply
version: 1.0.0
parties: [acme, globex]
effective: 2026-01-01
expires: 2099-12-31
purposes: [restocking]
sla: { max_latency: 5m }
retention: 90d
operations:
  quote:
    provider: globex
    description: Quote the price of an order
    claims:
      stock: { at_least: $request.quantity } # proven, and never sent
    request:
      required: [sku, quantity]
      properties: { sku: { type: string }, quantity: { type: integer } }
    response:
      required: [price_eur]
      properties: { price_eur: { type: number } }
  order:
    provider: globex
    description: Place an order at a quoted price
    max_latency: 4h # someone at Globex approves it
    request:
      required: [sku, quantity, price_eur]
      properties: { sku: { type: string }, quantity: { type: integer }, price_eur: { type: number } }
    response:
      required: [order_id]
      properties: { order_id: { type: string } }
