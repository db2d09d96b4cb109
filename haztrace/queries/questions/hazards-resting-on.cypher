// Which hazards rest on a component or an installed unit?
// These are the hazards that a change to it would affect.
// :param equipment => 'C-ODO'
WITH datetime().epochSeconds AS now
// Go down to its parts, and then up from all of those.
// links: breakdown
MATCH (start:Item {id: $equipment})<-[:PART_OF|REFINES*0..1000000 {live: true}]-(part:Item)
WITH DISTINCT now, part
// links: impact
MATCH (part)-[:CAUSES|CHANGES|FAILS_AS|GUARDS|IMPLEMENTS|INPUT_OF|INSTANCE_OF|LEADS_TO|MITIGATES|MODELLED_BY|OCCURRENCE_OF|PART_OF|PERFORMS|REFINES|RESULT_OF|SATISFIES|SUPPORTS|TOP_EVENT_OF|VERIFIES*0..1000000 {live: true}]->(affected:Item)
WITH DISTINCT now, affected
// A function passes the effect on to the hazards that arise in it. A system does not.
MATCH (affected)<-[:ARISES_IN*0..1 {live: true}]-(reached:Item)
WHERE reached.id = affected.id OR affected.kind = 'Function'
WITH DISTINCT now, reached
// links: impact
MATCH (reached)-[:CAUSES|CHANGES|FAILS_AS|GUARDS|IMPLEMENTS|INPUT_OF|INSTANCE_OF|LEADS_TO|MITIGATES|MODELLED_BY|OCCURRENCE_OF|PART_OF|PERFORMS|REFINES|RESULT_OF|SATISFIES|SUPPORTS|TOP_EVENT_OF|VERIFIES*0..1000000 {live: true}]->(hazard:Hazard)
WITH DISTINCT now, hazard
RETURN hazard.id AS id, hazard.title AS title,
    CASE WHEN hazard.verdict = 'verified' AND hazard.verdict_until < now THEN 'stale' ELSE hazard.verdict END AS verdict,
    hazard.status AS status, hazard.safety_critical AS safety_critical
ORDER BY id
