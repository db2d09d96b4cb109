// In brief, the runs of the given tests that may still count. haztrace picks from them, and loads only those in full.
// A pass or skip that names no unit is left out if a later one of the same case and suite is known.
// Runs on units are all listed, because their versions come from the register. So are failures, even retired ones.
// :param ids => ['T-101']
UNWIND $ids AS id
MATCH (test:Item {id: id})<-[:RESULT_OF]-(run:Item)
WHERE run.retired = false OR run.outcome IN ['fail', 'error']
WITH test.id AS test, run.outcome AS outcome, run.report_case AS name, run.custom_report_suite AS suite,
    run.unit_ids AS units, coalesce(run.custom_configuration, run.custom_location, run.custom_site,
        run.custom_Configuration, run.custom_Location, run.custom_Site) AS configuration,
    max(run.run_from) AS newest,
    collect([run.run_until, run.run_from, run.id, run.date, run.added_seq, run.retired]) AS runs
RETURN test, outcome, name, suite, units, configuration,
    [run IN runs WHERE run[0] >= newest OR units IS NOT NULL OR configuration IS NOT NULL
        OR outcome IN ['fail', 'error']] AS runs
