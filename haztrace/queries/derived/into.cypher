// One step backwards along links of the given types, to items that are live or retired.
// :param {ids: ['SR-101'], types: ['VERIFIES']}
UNWIND $ids AS id
MATCH (:Item {id: id})<-[l]-(a:Item)
WHERE type(l) IN $types
RETURN DISTINCT a.id AS id, a.kind AS kind, a.unlinked AS unlinked
