// For each test case that a report has given, and each set of ids that its properties cited: the latest such run.
MATCH (run:Item)
WHERE run.kind = 'TestRun' AND run.report_case IS NOT NULL AND run.retired = false
RETURN run.report_case AS name, coalesce(run.report_cites, '') AS cites,
    max(run.run_from) AS run_from, max(run.date) AS date
