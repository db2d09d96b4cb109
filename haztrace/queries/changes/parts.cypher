// Five steps down from the given items, to their parts and derived requirements. It is repeated like up.cypher.
// :param ids => ['C-ONBOARD']
UNWIND $ids AS id
// links: breakdown
MATCH (:Item {id: id})<-[:PART_OF|REFINES*0..4]-(b:Item)
WITH DISTINCT b
// links: breakdown
MATCH (b)<-[l:PART_OF|REFINES]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
