// One step up from requirements to those that they refine.
// :param ids => ['SR-101']
UNWIND $ids AS id
MATCH (a:Item {id: id})-[l:REFINES]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
