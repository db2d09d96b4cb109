// One step towards what a test was about: all it verifies, the units a run used, and their designs.
// :param ids => ['T-101']
UNWIND $ids AS id
// links: VERIFIES + RAN_ON + INSTANCE_OF
MATCH (a:Item {id: id})-[l:INSTANCE_OF|RAN_ON|VERIFIES]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
