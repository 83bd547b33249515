description: Forecast an article's demand, get a quote, and order it
input:
  required: [sku]
  properties: { sku: { type: string } }
steps:
  sales:
    tool: sales
    with: { sku: $input.sku }
  forecast:
    partner: initech
    operation: forecast
    with: { sku: $input.sku, monthly_sales: $sales.monthly }
  quote:
    partner: globex
    operation: quote
    with: { sku: $input.sku, quantity: $forecast.units }
    retries: 2
  budget: # waits for nothing, so it runs beside the three above
    tool: budget
  order:
    partner: globex
    operation: order
    with: { sku: $input.sku, quantity: $forecast.units, price_eur: $quote.price_eur }
    after: budget
    approval: This order spends money
output:
  order_id: $order.order_id
  units: $forecast.units
  price_eur: $quote.price_eur
  budget_eur: $budget.left_eur
