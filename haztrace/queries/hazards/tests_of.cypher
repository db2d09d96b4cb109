// The tests that verify the given items, or that have run on them or on units of their design.
// :param ids => ['SR-101']
UNWIND $ids AS id
MATCH (:Item {id: id})<-[:VERIFIES]-(test:Item)
RETURN DISTINCT test.id AS id
UNION
UNWIND $ids AS id
MATCH (:Item {id: id})<-[:RAN_ON]-(:Item)-[:RESULT_OF]->(test:Item)
RETURN DISTINCT test.id AS id
UNION
UNWIND $ids AS id
MATCH (:Item {id: id})<-[:INSTANCE_OF]-(:Item)<-[:RAN_ON]-(:Item)-[:RESULT_OF]->(test:Item)
RETURN DISTINCT test.id AS id
