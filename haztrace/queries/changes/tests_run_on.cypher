// The tests that have ever been run on the given units.
// :param ids => ['CI-ODO-01']
UNWIND $ids AS id
MATCH (:Item {id: id})<-[:RAN_ON]-(run:Item)-[:RESULT_OF]->(test:Item)
WHERE run.retired = false AND test.retired = false
WITH DISTINCT test
RETURN properties(test) AS item
