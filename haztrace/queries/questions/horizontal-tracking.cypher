// What does a hazard rest on, down to the latest test runs?
// Each row is one link on a path to the hazard, and describes the item at its start.
// :param hazard => 'H-01'
WITH datetime().epochSeconds AS now
// links: evidence
MATCH (hazard:Item {id: $hazard})<-[:CAUSES|FAILS_AS|IMPLEMENTS|INSTANCE_OF|MITIGATES|PART_OF|REFINES|SATISFIES|SUPPORTS|VERIFIES*0..1000000 {live: true}]-(above:Item)
WITH DISTINCT now, above
// links: evidence + RESULT_OF
MATCH (above)<-[link:CAUSES|FAILS_AS|IMPLEMENTS|INSTANCE_OF|MITIGATES|PART_OF|REFINES|RESULT_OF|SATISFIES|SUPPORTS|VERIFIES {live: true}]-(below:Item)
// Of a test's runs, keep the latest for each case and unit. Two runs whose order is unknown are both kept.
WITH now, above, type(link) AS type, below.report_case AS report_case, below.unit_ids AS units,
    max(below.run_from) AS newest, collect(below) AS items
UNWIND items AS item
WITH now, above, type, item, newest
WHERE coalesce(item.run_until >= newest, true)
RETURN item.id AS from_id, type, above.id AS to_id, item.kind AS kind, item.title AS title,
    CASE WHEN item.verdict = 'verified' AND item.verdict_until < now THEN 'stale' ELSE item.verdict END AS verdict,
    item.outcome AS outcome, item.date AS date
ORDER BY to_id, from_id, type
