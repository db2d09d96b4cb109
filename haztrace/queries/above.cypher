// One step up: what the given items serve, cause or belong to. haztrace repeats it until nothing new turns up.
// :param ids => ['T-101']
UNWIND $ids AS id
// links: impact + ARISES_IN
MATCH (a:Item {id: id})-[l:ARISES_IN|CAUSES|CHANGES|FAILS_AS|GUARDS|IMPLEMENTS|INPUT_OF|INSTANCE_OF|LEADS_TO|MITIGATES|MODELLED_BY|OCCURRENCE_OF|PART_OF|PERFORMS|REFINES|RESULT_OF|SATISFIES|SUPPORTS|TOP_EVENT_OF|VERIFIES]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
