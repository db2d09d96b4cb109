// The latest runs of the given tests: each run that no other is known to follow.
// :param ids => ['T-101']
UNWIND $ids AS id
MATCH (b:Item {id: id})<-[:RESULT_OF]-(run:Item)
WHERE run.retired = false
WITH b, max(run.run_from) AS newest
MATCH (b)<-[l:RESULT_OF]-(a:Item)
WHERE a.retired = false AND a.run_until >= newest
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
