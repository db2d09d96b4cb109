// The steps recorded about the given items.
// :param ids => ['H-01']
UNWIND $ids AS id
MATCH (b:Item {id: id})<-[l:STEP_OF]-(a:Item)
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
