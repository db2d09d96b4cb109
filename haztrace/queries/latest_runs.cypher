// The latest runs of the given tests: each run that no other is known to follow.
// A run of one case of a report follows only runs of that case, and runs of the whole test, which have no case.
// :param ids => ['T-101']
UNWIND $ids AS id
MATCH (b:Item {id: id})<-[:RESULT_OF]-(run:Item)
WHERE run.retired = false
WITH b, max(run.run_from) AS newest, max(CASE WHEN run.report_case IS NULL THEN run.run_from END) AS whole
MATCH (b)<-[:RESULT_OF]-(run:Item)
WHERE run.retired = false AND (whole IS NULL OR run.run_until >= whole)
WITH b, newest, run.report_case AS name, max(run.run_from) AS newest_of_case,
    collect({id: run.id, until: run.run_until}) AS runs
UNWIND runs AS candidate
WITH b.id AS test, candidate.id AS id, candidate.until AS until,
    CASE WHEN name IS NULL THEN newest ELSE newest_of_case END AS threshold
WHERE until >= threshold
MATCH (a:Item {id: id})-[l:RESULT_OF]->(b:Item)
WHERE b.id = test
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
