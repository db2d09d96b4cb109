// What the given changes are to change, retired or not.
// :param ids => ['ECN-2025-014']
UNWIND $ids AS id
MATCH (a:Item {id: id})-[l:CHANGES]->(b:Item)
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
