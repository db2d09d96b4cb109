// Which tests have been run, but have failed, were skipped, or have gone stale?
WITH datetime().epochSeconds AS now
MATCH (test:Test)<-[:RESULT_OF]-(run:TestRun)
WITH now, test, max(run.date) AS last_run
WITH test, last_run,
    CASE WHEN test.verdict = 'verified' AND test.verdict_until < now THEN 'stale' ELSE test.verdict END AS verdict
WHERE verdict <> 'verified'
RETURN test.id AS id, test.title AS title, verdict, last_run, test.interval_days AS interval_days
ORDER BY id
