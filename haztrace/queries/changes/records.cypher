// The proposed edits, steps and targets (retired ones too) of the given changes, or the earlier installations of the given units.
// :param ids => ['ECN-2025-014']
UNWIND $ids AS id
// links: record - STEP_OF + INSTALLATION_OF
MATCH (b:Item {id: id})<-[l:EDIT_OF|INSTALLATION_OF|PROGRESS_OF]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
UNION ALL
UNWIND $ids AS id
MATCH (a:Item {id: id})-[l:CHANGES]->(b:Item)
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
