// One step down: what the given items rest on or contain. haztrace repeats it until nothing new turns up.
// :param ids => ['H-01']
UNWIND $ids AS id
MATCH (b:Item {id: id})<-[l:CAUSES|MITIGATES|IMPLEMENTS|REFINES|VERIFIES|SATISFIES|FAILS_AS|PART_OF|INSTANCE_OF|SUPPORTS|PERFORMS|ARISES_IN|LEADS_TO|MODELLED_BY|INPUT_OF|TOP_EVENT_OF|GUARDS]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
