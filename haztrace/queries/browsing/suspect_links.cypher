// The links between live items that someone must review.
MATCH (a:Item)-[l]->(b:Item)
WHERE l.suspect = true AND l.live = true
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id
