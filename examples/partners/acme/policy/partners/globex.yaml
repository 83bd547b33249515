# parley partner accept adds the DID, the keys and the group.
name: Globex Freight
trust: verified
classification_ceiling: internal
