// One step up from components to the components they are part of.
// The coalesce keeps Neo4j from starting at the index of kinds.
// :param ids => ['C-ODO']
UNWIND $ids AS id
MATCH (a:Item {id: id})-[l:PART_OF]->(b:Item)
WHERE coalesce(b.kind, '') = 'Component' AND b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
