// The occurrences, live or retired, that the final reports of the given cases answer.
// :param ids => ['CASE.H-26.1']
UNWIND $ids AS id
MATCH (c:Item {id: id})-[:ANSWERS]->(o:Item)
RETURN [o.id, o.date, o.discovered, o.start, o.count] AS occurrence
