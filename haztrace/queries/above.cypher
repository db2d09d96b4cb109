// One step up: what the given items serve, cause or belong to. haztrace repeats it until nothing new turns up.
// :param ids => ['T-101']
UNWIND $ids AS id
MATCH (a:Item {id: id})-[l:CAUSES|MITIGATES|IMPLEMENTS|REFINES|VERIFIES|SATISFIES|FAILS_AS|PART_OF|INSTANCE_OF|SUPPORTS|PERFORMS|ARISES_IN|LEADS_TO|MODELLED_BY|INPUT_OF|TOP_EVENT_OF|GUARDS|RESULT_OF|CHANGES|OCCURRENCE_OF]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
