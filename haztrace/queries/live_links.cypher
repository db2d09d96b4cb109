// Every link between items that are not retired.
MATCH (a:Item)-[l]->(b:Item)
WHERE a.retired = false AND b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link
