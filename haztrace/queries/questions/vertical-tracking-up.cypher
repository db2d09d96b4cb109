// Which hazards, accidents and systems lie above an item?
// Each row is one link on the way up, and describes the item at its end.
// :param item => 'H-01'
WITH datetime().epochSeconds AS now
// links: evidence + placement + LEADS_TO
MATCH (start:Item {id: $item})-[:ARISES_IN|CAUSES|FAILS_AS|IMPLEMENTS|INSTANCE_OF|LEADS_TO|MITIGATES|PART_OF|REFINES|SATISFIES|SUPPORTS|VERIFIES*0..1000000 {live: true}]->(below:Item)
WITH DISTINCT now, below
// links: evidence + placement + LEADS_TO
MATCH (below)-[link:ARISES_IN|CAUSES|FAILS_AS|IMPLEMENTS|INSTANCE_OF|LEADS_TO|MITIGATES|PART_OF|REFINES|SATISFIES|SUPPORTS|VERIFIES {live: true}]->(item:Item)
RETURN below.id AS from_id, type(link) AS type, item.id AS to_id, item.kind AS kind, item.title AS title,
    CASE WHEN item.verdict = 'verified' AND item.verdict_until < now THEN 'stale' ELSE item.verdict END AS verdict
ORDER BY from_id, to_id, type
