// One step down from hazards and gates to their causes and fault events.
// :param ids => ['H-22']
UNWIND $ids AS id
// links: precursor
MATCH (b:Item {id: id})<-[l:CAUSES|INPUT_OF|TOP_EVENT_OF]-(a:Item)
WHERE a.retired = false AND a.kind <> 'Hazard'
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
