// The hazards that lead to the given accidents, or arise in the given functions and systems.
// :param ids => ['FN.1.1']
UNWIND $ids AS id
// links: context - PREVENTS - LIMITS_TO
MATCH (b:Item {id: id})<-[l:ARISES_IN|LEADS_TO]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
