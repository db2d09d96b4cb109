// The tests that have run on each set of units. A failed run that was unlinked from its test remembers it in `unlinked`.
MATCH (run:Item)-[:RESULT_OF]->(test:Item)
WHERE coalesce(run.unit_ids, run.custom_configuration, run.custom_location, run.custom_site,
        run.custom_Configuration, run.custom_Location, run.custom_Site) IS NOT NULL
RETURN coalesce(run.unit_ids, run.custom_configuration, run.custom_location, run.custom_site,
        run.custom_Configuration, run.custom_Location, run.custom_Site) AS units,
    '' AS unlinked, collect(DISTINCT test.id) AS tests
UNION ALL
MATCH (run:Item)
WHERE run.kind = 'TestRun' AND run.unlinked IS NOT NULL
RETURN coalesce(run.unit_ids, run.custom_configuration, run.custom_location, run.custom_site,
        run.custom_Configuration, run.custom_Location, run.custom_Site, '') AS units,
    run.unlinked AS unlinked, [] AS tests
