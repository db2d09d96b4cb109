// One step down from requirements, towards the tests that cover them.
// :param ids => ['SR-104']
UNWIND $ids AS id
MATCH (b:Item {id: id})<-[l:VERIFIES|REFINES]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
