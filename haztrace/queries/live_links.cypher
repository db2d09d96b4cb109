// Every link, with what it remembers. haztrace sets apart those with a retired end.
MATCH (a:Item)-[l]->(b:Item)
RETURN [a.id, type(l), b.id, l.start_fingerprint, l.end_fingerprint, l.linked_seq, l.linked_at] AS link
