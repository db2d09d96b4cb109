// Which mitigations do several hazards rest on?
// A mitigation of a cause or a sub-hazard counts for every hazard above that.
// :param at_least => 2
WITH datetime().epochSeconds AS now
MATCH (item:Item)-[:MITIGATES {live: true}]->(mitigated:Item)
MATCH (mitigated)-[:CAUSES*0..1000000 {live: true}]->(hazard:Hazard)
WITH DISTINCT now, item, hazard.id AS hazard_id
ORDER BY hazard_id
WITH now, item, collect(hazard_id) AS ids
WHERE size(ids) >= $at_least
RETURN item.id AS id, item.title AS title,
    CASE WHEN item.verdict = 'verified' AND item.verdict_until < now THEN 'stale' ELSE item.verdict END AS verdict,
    size(ids) AS hazards, ids
ORDER BY hazards DESC, id
