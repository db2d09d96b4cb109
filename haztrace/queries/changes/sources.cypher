// One step against the direction of impact, to ids and kinds alone. Test runs are left out.
// :param ids => ['H-01']
UNWIND $ids AS id
MATCH (b:Item {id: id})<-[l:CAUSES|MITIGATES|IMPLEMENTS|REFINES|VERIFIES|SUPPORTS|SATISFIES|PERFORMS|FAILS_AS|PART_OF|INSTANCE_OF|MODELLED_BY|INPUT_OF|TOP_EVENT_OF|GUARDS|CHANGES]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, {} AS link, {id: a.id, kind: a.kind} AS item
