// Which hazards, causes and components lie below an accident or a hazard?
// Each row is one link on the way down. It describes the item at its start, and says where that arises.
// :param item => 'H-01'
WITH datetime().epochSeconds AS now
// links: precursor - tree + LEADS_TO + FAILS_AS
MATCH (top:Item {id: $item})<-[:CAUSES|FAILS_AS|LEADS_TO*0..1000000 {live: true}]-(above:Item)
WITH DISTINCT now, above
// links: precursor - tree + LEADS_TO + FAILS_AS
MATCH (above)<-[link:CAUSES|FAILS_AS|LEADS_TO {live: true}]-(item:Item)
RETURN item.id AS from_id, type(link) AS type, above.id AS to_id, item.kind AS kind, item.title AS title,
    CASE WHEN item.verdict = 'verified' AND item.verdict_until < now THEN 'stale' ELSE item.verdict END AS verdict,
    [(item)-[:ARISES_IN {live: true}]->(place:Item) | place.id] AS arises_in
ORDER BY to_id, from_id, type
