// Where the given hazards arise, what they lead to, and the sessions and analyses that found them.
// :param ids => ['H-01']
UNWIND $ids AS id
// links: ARISES_IN + LEADS_TO + CAUSES
MATCH (a:Item {id: id})-[l:ARISES_IN|CAUSES|LEADS_TO]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
UNION ALL
UNWIND $ids AS id
MATCH (b:Item {id: id})<-[l:IDENTIFIED]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
