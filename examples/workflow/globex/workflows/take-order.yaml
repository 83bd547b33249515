description: Reserve stock for an order, and ship it once a person agrees
as_tool: take_order
run_by: [] # only the operation that it serves
steps:
  reserve:
    tool: reserve
    with: { sku: $input.sku, quantity: $input.quantity }
  ship:
    tool: ship
    with: { reservation: $reserve.reservation, price_eur: $input.price_eur }
    approval: Accept this order at this price
output:
  order_id: $ship.order_id
