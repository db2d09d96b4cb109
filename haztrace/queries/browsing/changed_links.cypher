// The links between live items that remember another fingerprint than an end has. The suspect ones are among them.
MATCH (a:Item)-[l]->(b:Item)
WHERE (l.start_fingerprint <> a.fingerprint OR l.end_fingerprint <> b.fingerprint)
  AND a.retired = false AND b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link
