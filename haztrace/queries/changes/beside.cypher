// What stands beside affected items: their tests, documents, installed units and changes.
// :param ids => ['SR-101']
UNWIND $ids AS id
MATCH (b:Item {id: id})<-[l:VERIFIES|SUPPORTS|INSTANCE_OF|CHANGES]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
