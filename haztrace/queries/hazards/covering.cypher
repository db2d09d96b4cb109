// One step up towards the hazards whose approval covers the given items.
// :param ids => ['T-101']
UNWIND $ids AS id
// links: approval
MATCH (a:Item {id: id})-[l:CAUSES|FAILS_AS|GUARDS|IMPLEMENTS|INPUT_OF|INSTANCE_OF|MITIGATES|MODELLED_BY|PART_OF|REFINES|SATISFIES|SUPPORTS|TOP_EVENT_OF|VERIFIES]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
