// The evidence links to and from the given items that no longer count, because an end is retired.
// :param ids => ['SR-101']
UNWIND $ids AS id
// links: evidence
MATCH (b:Item {id: id})<-[l:CAUSES|FAILS_AS|IMPLEMENTS|INSTANCE_OF|MITIGATES|PART_OF|REFINES|SATISFIES|SUPPORTS|VERIFIES]-(a:Item)
WHERE a.retired = true OR b.retired = true
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
UNION ALL
UNWIND $ids AS id
// links: evidence
MATCH (a:Item {id: id})-[l:CAUSES|FAILS_AS|IMPLEMENTS|INSTANCE_OF|MITIGATES|PART_OF|REFINES|SATISFIES|SUPPORTS|VERIFIES]->(b:Item)
WHERE a.retired = true OR b.retired = true
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(b) AS item
