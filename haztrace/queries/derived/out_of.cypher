// One step forwards along links of the given types, to items that are live or retired.
// :param {ids: ['T-101'], types: ['VERIFIES']}
UNWIND $ids AS id
MATCH (:Item {id: id})-[l]->(b:Item)
WHERE type(l) IN $types
RETURN DISTINCT b.id AS id, b.kind AS kind, b.unlinked AS unlinked
