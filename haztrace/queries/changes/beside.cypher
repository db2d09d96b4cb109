// What stands beside affected items: their tests, documents, installed units and changes.
// :param ids => ['SR-101']
UNWIND $ids AS id
// links: VERIFIES + SUPPORTS + INSTANCE_OF + CHANGES
MATCH (b:Item {id: id})<-[l:CHANGES|INSTANCE_OF|SUPPORTS|VERIFIES]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
