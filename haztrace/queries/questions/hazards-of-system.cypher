// Which hazards arise in a system, its subsystems or their functions?
// :param system => 'On-board'
WITH datetime().epochSeconds AS now
// links: placement
MATCH (system:Item {id: $system})<-[:ARISES_IN|PART_OF*0..1000000 {live: true}]-(hazard:Hazard)
WITH DISTINCT now, hazard
RETURN hazard.id AS id, hazard.title AS title,
    CASE WHEN hazard.verdict = 'verified' AND hazard.verdict_until < now THEN 'stale' ELSE hazard.verdict END AS verdict,
    hazard.status AS status, hazard.initial_risk AS initial_risk, hazard.residual_risk AS residual_risk
ORDER BY id
