// The kinds of those of the given items that are of the given kinds.
// :param {ids: ['H-01'], kinds: ['Hazard']}
UNWIND $ids AS id
MATCH (n:Item {id: id})
WHERE n.kind IN $kinds
RETURN n.id AS id, n.kind AS kind
