// One step up from the given items, to what they are part of or derived from: ids and kinds alone.
// :param ids => ['C-ODO']
UNWIND $ids AS id
// links: breakdown
MATCH (a:Item {id: id})-[l:PART_OF|REFINES]->(b:Item)
WHERE b.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, {} AS link, {id: b.id, kind: b.kind} AS item
