// The passes of these test cases, and of these suites or reports, that no report has put in doubt.
// With `unnamed`, also those whose suite is not known.
// :param {names: ['tests.brakes.test_stop'], scopes: ['brakes'], unnamed: false}
MATCH (run:Item)
WHERE run.kind = 'TestRun' AND run.report_case IS NOT NULL AND run.outcome = 'pass' AND run.custom_doubt IS NULL
    AND run.retired = false
    AND (run.report_case IN $names OR run.custom_report_suite IN $scopes OR run.custom_report IN $scopes
        OR ($unnamed AND run.custom_report_suite IS NULL))
RETURN run.id AS id, run.report_case AS name, run.run_from AS run_from, run.run_until AS run_until,
    run.custom_report_suite AS suite, run.custom_report AS file
