// One step of a bow-tie: the causes, mitigations and barriers before the given items, and the accidents after them.
// :param ids => ['H-01']
UNWIND $ids AS id
MATCH (b:Item {id: id})<-[l:CAUSES|MITIGATES|GUARDS]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
UNION ALL
UNWIND $ids AS id
MATCH (a:Item {id: id})-[l:LEADS_TO|PREVENTS|LIMITS_TO]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
