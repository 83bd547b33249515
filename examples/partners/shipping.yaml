# Both parties sign this, and each keeps the signed copy in policy/contracts.
id: shipping
version: 1.0.0
parties: [acme, globex] # parley contract sign fills in their DIDs
effective: 2026-01-01
expires: 2099-12-31
purposes: [shipping]
sla: { max_latency: 2m, availability_percent: 99.5 }
forbidden_fields: [unit_cost, margin_percent]
retention: 90d

operations:
  request_quote:
    provider: globex
    description: Quote the price and the transit time of a shipment
    tools: [rate_card]
    request:
      required: [origin, destination, items]
      properties:
        origin: { type: string }
        destination: { type: string }
        customer: { type: object, properties: { id: { type: string } } }
        items:
          type: array
          items: { type: object, required: [weight_kg], properties: { weight_kg: { type: number } } }
    response:
      required: [price_eur, transit_days]
      properties:
        price_eur: { type: number }
        transit_days: { type: integer }

  book_shipment:
    provider: globex
    description: Book a shipment at a quoted price
    countersign: true
    request:
      required: [price_eur]
      properties: { price_eur: { type: number } }
    response:
      required: [booking]
      properties: { booking: { type: string } }
