// Where the given hazards arise, and what the given runs ran on.
// :param ids => ['H-01']
UNWIND $ids AS id
// links: ARISES_IN + RAN_ON
MATCH (a:Item {id: id})-[l:ARISES_IN|RAN_ON]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
