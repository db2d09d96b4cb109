// The links between live items that the given files made.
// :param files => ['links.csv']
MATCH (a:Item)-[l]->(b:Item)
WHERE l.source_file IN $files AND a.retired = false AND b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link
