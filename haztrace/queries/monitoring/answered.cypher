// The occurrences that the final reports of the given cases answer, and the counts among them edited since.
// :param ids => ['CASE.H-26.1']
UNWIND $ids AS id
MATCH (c:Item {id: id})-[:ANSWERS]->(o:Item)
RETURN c.id AS id, o.count IS NOT NULL AND coalesce(o.changed_seq, 0) > coalesce(c.changed_seq, c.added_seq) AS edited,
       collect(o.id) AS occurrences
