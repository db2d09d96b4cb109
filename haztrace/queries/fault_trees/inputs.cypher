// One step down a fault tree: the inputs of the given gates, or the top events of the given hazards.
// :param ids => ['FT-01']
UNWIND $ids AS id
// links: tree
MATCH (b:Item {id: id})<-[l:INPUT_OF|TOP_EVENT_OF]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
