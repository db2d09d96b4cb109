// The occurrences that the final reports of the given cases answer.
// :param ids => ['CASE.H-26.1']
UNWIND $ids AS id
MATCH (c:Item {id: id})-[:ANSWERS]->(o:Item)
RETURN c.id AS id, collect(o.id) AS occurrences
