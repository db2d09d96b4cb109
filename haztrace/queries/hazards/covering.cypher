// One step up towards the hazards whose approval covers the given items.
// :param ids => ['T-101']
UNWIND $ids AS id
MATCH (a:Item {id: id})-[l:CAUSES|MITIGATES|IMPLEMENTS|REFINES|VERIFIES|SATISFIES|FAILS_AS|PART_OF|INSTANCE_OF|SUPPORTS|MODELLED_BY|INPUT_OF|TOP_EVENT_OF|GUARDS]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
