# What may be in Globex's responses. Every other field is withheld.
request_quote:
  price_eur: share
  transit_days: share
book_shipment:
  booking: share
