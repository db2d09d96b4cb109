// One step down: what the given items rest on or contain. haztrace repeats it until nothing new turns up.
// :param ids => ['H-01']
UNWIND $ids AS id
// links: approval + PERFORMS + ARISES_IN + LEADS_TO
MATCH (b:Item {id: id})<-[l:ARISES_IN|CAUSES|FAILS_AS|GUARDS|IMPLEMENTS|INPUT_OF|INSTANCE_OF|LEADS_TO|MITIGATES|MODELLED_BY|PART_OF|PERFORMS|REFINES|SATISFIES|SUPPORTS|TOP_EVENT_OF|VERIFIES]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
