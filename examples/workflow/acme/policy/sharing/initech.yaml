forecast: { sku: pseudonym, monthly_sales: { round: 10 } }
