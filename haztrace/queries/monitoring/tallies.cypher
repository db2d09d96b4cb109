// How many live occurrences the given items have, and the counts that some of them state.
// :param ids => ['H-26']
UNWIND $ids AS id
MATCH (s:Item {id: id})<-[:OCCURRENCE_OF]-(o:Item)
WHERE o.retired = false
RETURN s.id AS subject, count(o) AS records, collect(o.count) AS counts
