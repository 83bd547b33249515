# parley partner accept adds the DID, the keys and the group.
trust: verified
classification_ceiling: internal
