// One step up a fault tree: the gates that the given events feed, or the hazards whose top events they are.
// :param ids => ['FT-01']
UNWIND $ids AS id
// links: tree
MATCH (a:Item {id: id})-[l:INPUT_OF|TOP_EVENT_OF]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
