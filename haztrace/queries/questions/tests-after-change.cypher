// Which tests verify something that a change to an item would affect?
// :param item => 'C-ODO'
WITH datetime().epochSeconds AS now
// Go down to its parts, and then up from all of those.
// links: breakdown
MATCH (start:Item {id: $item})<-[:PART_OF|REFINES*0..1000000 {live: true}]-(part:Item)
WITH DISTINCT now, part
// links: impact
MATCH (part)-[:CAUSES|CHANGES|FAILS_AS|GUARDS|IMPLEMENTS|INPUT_OF|INSTANCE_OF|LEADS_TO|MITIGATES|MODELLED_BY|OCCURRENCE_OF|PART_OF|PERFORMS|REFINES|RESULT_OF|SATISFIES|SUPPORTS|TOP_EVENT_OF|VERIFIES*0..1000000 {live: true}]->(affected:Item)
WITH DISTINCT now, affected
// The length of 0 takes in a test that is itself affected.
MATCH (affected)<-[:VERIFIES*0..1 {live: true}]-(test:Test)
WITH DISTINCT now, test
RETURN test.id AS id, test.title AS title,
    CASE WHEN test.verdict = 'verified' AND test.verdict_until < now THEN 'stale' ELSE test.verdict END AS verdict
ORDER BY id
