// Every link to or from the given items, with the item at its other end, retired or not.
// :param ids => ['H-01']
UNWIND $ids AS id
MATCH (a:Item {id: id})-[l]->(b:Item)
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
UNION ALL
UNWIND $ids AS id
MATCH (b:Item {id: id})<-[l]-(a:Item)
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
