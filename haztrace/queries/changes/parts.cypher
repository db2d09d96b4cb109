// One step down from changed items: their parts and derived requirements.
// :param ids => ['C-ONBOARD']
UNWIND $ids AS id
MATCH (b:Item {id: id})<-[l:PART_OF|REFINES]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
