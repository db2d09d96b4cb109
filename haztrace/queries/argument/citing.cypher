// People's elements of the argument that cite the given items, or that the items support.
// :param ids => ['T-101']
UNWIND $ids AS id
MATCH (b:Item {id: id})<-[l:CITES]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
UNION ALL
UNWIND $ids AS id
MATCH (a:Item {id: id})-[l:SUPPORTS]->(b:Item)
WHERE b.retired = false AND coalesce(b.kind, '') = 'ArgumentElement'
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
