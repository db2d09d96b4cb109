// The live occurrences that are recorded against the given hazards, causes or fault events.
// :param ids => ['H-26']
UNWIND $ids AS id
MATCH (s:Item {id: id})<-[:OCCURRENCE_OF]-(o:Item)
WHERE o.retired = false
RETURN s.id AS subject, collect([o.id, o.date, o.discovered, o.start, o.count]) AS occurrences
