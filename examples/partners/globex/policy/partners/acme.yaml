# parley partner accept adds the DID, the keys and the group.
name: Acme Manufacturing
trust: verified
classification_ceiling: internal
rate_limit_per_minute: 60
operations:
  request_quote: { agent: quoter }
  book_shipment: { agent: quoter, min_trust: privileged }
