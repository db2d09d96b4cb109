// By which paths does each test support a hazard?
// Each row is one whole path. Where paths split and join very often, horizontal-tracking is much quicker.
// :param hazard => 'H-01'
WITH datetime().epochSeconds AS now
// links: evidence
MATCH path = (hazard:Item {id: $hazard})<-[:CAUSES|FAILS_AS|IMPLEMENTS|INSTANCE_OF|MITIGATES|PART_OF|REFINES|SATISFIES|SUPPORTS|VERIFIES*1..1000000 {live: true}]-(test:Test)
RETURN test.id AS id, test.title AS title,
    CASE WHEN test.verdict = 'verified' AND test.verdict_until < now THEN 'stale' ELSE test.verdict END AS verdict,
    path
ORDER BY id, length(path)
