// The kinds of those of the given items that are of the given kinds.
// coalesce keeps Neo4j from starting at the index of kinds, and reading every item of those kinds.
// :param {ids: ['H-01'], kinds: ['Hazard']}
UNWIND $ids AS id
MATCH (n:Item {id: id})
WHERE coalesce(n.kind, '') IN $kinds
RETURN n.id AS id, n.kind AS kind
