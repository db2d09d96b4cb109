// One step against the direction of impact, to ids and kinds alone. Test runs are left out.
// :param ids => ['H-01']
UNWIND $ids AS id
// links: impact - LEADS_TO - RESULT_OF - OCCURRENCE_OF
MATCH (b:Item {id: id})<-[l:CAUSES|CHANGES|FAILS_AS|GUARDS|IMPLEMENTS|INPUT_OF|INSTANCE_OF|MITIGATES|MODELLED_BY|PART_OF|PERFORMS|REFINES|SATISFIES|SUPPORTS|TOP_EVENT_OF|VERIFIES]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, {} AS link, {id: a.id, kind: a.kind} AS item
