// Which verified hazards may stop being verified within some days, through time alone?
// Most often the pass of a periodic test runs out.
// :param days => 30
WITH datetime().epochSeconds AS now
MATCH (hazard:Hazard)
WHERE hazard.verdict = 'verified' AND hazard.verdict_until >= now AND hazard.verdict_until <= now + $days * 86400
RETURN hazard.id AS id, hazard.title AS title, toInteger((hazard.verdict_until - now) / 86400) AS days_left
ORDER BY days_left, id
