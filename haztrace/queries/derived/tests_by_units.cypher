// The tests that have run on each set of units. A failed run that was unlinked from its test remembers it in `unlinked`.
MATCH (run:Item)-[:RESULT_OF]->(test:Item)
WHERE run.unit_ids IS NOT NULL OR run.custom_configuration IS NOT NULL
RETURN coalesce(run.unit_ids, run.custom_configuration) AS units, '' AS unlinked, collect(DISTINCT test.id) AS tests
UNION ALL
MATCH (run:Item)
WHERE run.kind = 'TestRun' AND run.unlinked IS NOT NULL
RETURN coalesce(run.unit_ids, run.custom_configuration, '') AS units, run.unlinked AS unlinked, [] AS tests
