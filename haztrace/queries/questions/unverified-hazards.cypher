// Which hazards are not verified?
// A verdict holds only until verdict_until, so a hazard that rests on an expired pass is listed too.
WITH datetime().epochSeconds AS now
MATCH (hazard:Hazard)
WITH hazard,
    CASE WHEN hazard.verdict = 'verified' AND hazard.verdict_until < now THEN 'stale' ELSE hazard.verdict END AS verdict
WHERE coalesce(verdict, '') <> 'verified'
RETURN hazard.id AS id, hazard.title AS title, verdict, hazard.status AS status,
    hazard.residual_risk AS residual_risk, hazard.safety_critical AS safety_critical
ORDER BY id
