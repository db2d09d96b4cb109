// For each module or class of tests that has failed or been skipped as a whole: when that last happened.
MATCH (run:Item)
WHERE run.kind = 'TestRun' AND run.custom_report_scope IS NOT NULL AND run.retired = false
RETURN run.custom_report_scope AS scope, max(run.run_until) AS until
