// The instant of each given test's latest run that was not skipped.
// :param ids => ['T-101']
UNWIND $ids AS id
MATCH (t:Item {id: id})<-[:RESULT_OF]-(run:Item)
WHERE run.retired = false AND run.outcome <> 'skip'
RETURN t.id AS id, max(run.run_until) AS instant
