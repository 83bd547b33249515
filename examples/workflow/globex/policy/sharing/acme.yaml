quote: { price_eur: share }
order: { order_id: share }
