// The live occurrences of the given hazards, causes or fault events. Those of a top event are its hazard's too.
// :param ids => ['H-26']
UNWIND $ids AS id
MATCH (s:Item {id: id})<-[:OCCURRENCE_OF]-(o:Item)
WHERE o.retired = false
RETURN s.id AS subject, collect([o.id, o.date, o.discovered, o.start, o.count]) AS occurrences
UNION ALL
UNWIND $ids AS id
MATCH (s:Item {id: id})<-[:TOP_EVENT_OF]-(top:Item)<-[:OCCURRENCE_OF]-(o:Item)
WHERE top.retired = false AND o.retired = false
WITH DISTINCT s, o
RETURN s.id AS subject, collect([o.id, o.date, o.discovered, o.start, o.count]) AS occurrences
