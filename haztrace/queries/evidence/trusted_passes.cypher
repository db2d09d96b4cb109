// The passes of these test cases that no report has put in doubt.
// :param names => ['tests.brakes.test_stop']
MATCH (run:Item)
WHERE run.kind = 'TestRun' AND run.report_case IN $names AND run.outcome = 'pass' AND run.custom_doubt IS NULL
    AND run.retired = false
RETURN run.id AS id, run.report_case AS name, run.run_from AS run_from, run.run_until AS run_until
