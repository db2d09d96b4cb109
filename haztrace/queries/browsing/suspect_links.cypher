// The links between live items that someone must review. An end of such a link has been edited.
MATCH (a:Item)
WHERE a.changed_seq > 0
WITH a
MATCH (a)-[l]->(b:Item)
WHERE l.suspect = true AND l.live = true
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id
UNION
MATCH (b:Item)
WHERE b.changed_seq > 0
WITH b
MATCH (b)<-[l]-(a:Item)
WHERE l.suspect = true AND l.live = true
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id
