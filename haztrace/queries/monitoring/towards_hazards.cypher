// One step from causes, sub-hazards and fault events towards the hazards above them.
// :param ids => ['CA-221']
UNWIND $ids AS id
// links: precursor
MATCH (a:Item {id: id})-[l:CAUSES|INPUT_OF|TOP_EVENT_OF]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
