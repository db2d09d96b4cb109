// One step up the fault trees, and from a cause or a hazard into the trees that model it.
// :param ids => ['CA-221']
UNWIND $ids AS id
// links: tree + MODELLED_BY
MATCH (a:Item {id: id})-[l:INPUT_OF|MODELLED_BY|TOP_EVENT_OF]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
