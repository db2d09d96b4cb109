// The live runs of these test cases, with each live test that they are results of.
// :param names => ['tests.brakes.test_stop']
MATCH (run:Item)
WHERE run.kind = 'TestRun' AND run.report_case IN $names AND run.report_sha256 IS NOT NULL AND run.retired = false
MATCH (run)-[:RESULT_OF]->(test:Item)
WHERE test.retired = false
RETURN run.id AS id, run.report_case AS name, run.report_sha256 AS sha256, run.custom_report_scope AS scope,
    run.run_until AS until, run.added_seq AS entry, test.id AS test, run.custom_report_suite AS suite,
    coalesce(test.report_case, '') = run.report_case AS is_own,
    (run.outcome = 'pass' AND run.custom_doubt IS NULL) AS is_trusted
