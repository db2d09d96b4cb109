// What the given occurrences are occurrences of.
// :param ids => ['OCC-1']
UNWIND $ids AS id
MATCH (a:Item {id: id})-[l:OCCURRENCE_OF]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
