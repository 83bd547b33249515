# What may be in Acme's requests. Every other field is withheld.
request_quote:
  origin: share
  destination: share
  customer.id: pseudonym
  items[].weight_kg: { round: 10 }
book_shipment:
  price_eur: share
