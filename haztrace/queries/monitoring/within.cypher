// One step from systems and functions towards the hazards that arise in them.
// :param ids => ['On-board']
UNWIND $ids AS id
// links: placement
MATCH (b:Item {id: id})<-[l:ARISES_IN|PART_OF]-(a:Item)
WHERE a.retired = false AND a.kind <> 'Component'
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
