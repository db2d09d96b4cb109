// What the given elements of the argument argue for or challenge.
// :param ids => ['G1']
UNWIND $ids AS id
// links: ARGUES_FOR + CHALLENGES
MATCH (a:Item {id: id})-[l:ARGUES_FOR|CHALLENGES]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
