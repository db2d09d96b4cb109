// One step from hazards and functions towards the systems that they are in.
// :param ids => ['H-41']
UNWIND $ids AS id
// links: placement
MATCH (a:Item {id: id})-[l:ARISES_IN|PART_OF]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
