// One step up from hazards and functions, to the functions and systems in which they lie.
// :param ids => ['H-01']
UNWIND $ids AS id
// links: placement
MATCH (a:Item {id: id})-[l:ARISES_IN|PART_OF]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
