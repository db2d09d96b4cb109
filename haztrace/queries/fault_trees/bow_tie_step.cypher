// One step of a bow-tie: the causes, mitigations and barriers before the given items, and the accidents after them.
// :param ids => ['H-01']
UNWIND $ids AS id
// links: CAUSES + MITIGATES + GUARDS
MATCH (b:Item {id: id})<-[l:CAUSES|GUARDS|MITIGATES]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
UNION ALL
UNWIND $ids AS id
// links: context - ARISES_IN
MATCH (a:Item {id: id})-[l:LEADS_TO|LIMITS_TO|PREVENTS]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
