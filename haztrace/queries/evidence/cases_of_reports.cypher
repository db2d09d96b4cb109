// The test cases that the reports with these checksums gave.
// :param shas => ['9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08']
MATCH (run:Item)
WHERE run.kind = 'TestRun' AND run.report_sha256 IN $shas
RETURN run.report_sha256 AS sha256, run.custom_report AS file, run.report_case AS name, run.run_until AS until,
    run.added_seq AS entry, run.id AS id
