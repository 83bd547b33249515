quote: { sku: share, quantity: share }
order: { sku: share, quantity: share, price_eur: share }
