// How many hazards of each risk class are not yet closed, in each system?
// A system includes its subsystems. The risk is the residual one, or the initial one until that has been assessed.
// links: placement
MATCH (hazard:Hazard)-[:ARISES_IN|PART_OF*0..1000000 {live: true}]->(place:Item)
WHERE hazard.status <> 'closed'
WITH DISTINCT hazard, place
WITH hazard, collect(CASE WHEN place.kind = 'System' THEN place.id END) AS systems
// A hazard that lies in no system is counted too.
UNWIND CASE WHEN size(systems) = 0 THEN [null] ELSE systems END AS system
WITH system, coalesce(hazard.residual_risk, hazard.initial_risk) AS risk, hazard.id AS id
ORDER BY id
RETURN system, risk, count(id) AS hazards, collect(id) AS ids
ORDER BY system, risk
