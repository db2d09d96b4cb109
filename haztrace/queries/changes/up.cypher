// Five steps up from the given items. haztrace repeats it from the far ends, and leaves out what lies past a retired item.
// :param ids => ['C-ODO']
UNWIND $ids AS id
// links: impact + ARISES_IN
MATCH (:Item {id: id})-[:ARISES_IN|CAUSES|CHANGES|FAILS_AS|GUARDS|IMPLEMENTS|INPUT_OF|INSTANCE_OF|LEADS_TO|MITIGATES|MODELLED_BY|OCCURRENCE_OF|PART_OF|PERFORMS|REFINES|RESULT_OF|SATISFIES|SUPPORTS|TOP_EVENT_OF|VERIFIES*0..4]->(a:Item)
WITH DISTINCT a
// links: impact + ARISES_IN
MATCH (a)-[l:ARISES_IN|CAUSES|CHANGES|FAILS_AS|GUARDS|IMPLEMENTS|INPUT_OF|INSTANCE_OF|LEADS_TO|MITIGATES|MODELLED_BY|OCCURRENCE_OF|PART_OF|PERFORMS|REFINES|RESULT_OF|SATISFIES|SUPPORTS|TOP_EVENT_OF|VERIFIES]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
