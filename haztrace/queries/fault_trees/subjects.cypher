// What the given fault-tree events model: causes, components, requirements and the like.
// :param ids => ['FT-01']
UNWIND $ids AS id
MATCH (b:Item {id: id})<-[l:MODELLED_BY]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
