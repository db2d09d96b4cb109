// A run that came after one of these, is about the same case or the whole test, and had another outcome.
// :param ids => ['RUN.9f86d081884c.1']
MATCH (run:Item)
WHERE run.id IN $ids
MATCH (run)-[:RESULT_OF]->(test:Item)
MATCH (later:Item)-[:RESULT_OF]->(test)
WHERE later.retired = false AND later.run_until > run.run_until AND later.outcome <> run.outcome
    AND coalesce(later.report_case, run.report_case) = run.report_case
RETURN later.id AS id
LIMIT 1
