// Every link, with the fingerprints it remembers. haztrace leaves out those with a retired end.
MATCH (a:Item)-[l]->(b:Item)
RETURN [a.id, type(l), b.id, l.start_fingerprint, l.end_fingerprint] AS link
