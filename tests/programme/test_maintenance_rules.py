"""Tests after work, and proof tests, on a log in memory."""

import pytest

from haztrace.analysis.fault_trees.assessment.trees import TREES, AssessedTree
from haztrace.analysis.fault_trees.forest import Forest
from haztrace.analysis.fault_trees.from_graph import all_studies
from haztrace.analysis.programme.maintenance.achieved_rates import achieved_rate, proof_tests_under
from tests.rules.support import Project


def register():
    """U-1 and U-2 have been at two sites since 2023. It is 2025-06-10."""
    project = Project().require("maintenance")
    for unit, site in (("U-1", "Alder"), ("U-2", "Birch")):
        project.set(unit, location=site, installed="2023-01-01").link(f"{unit} INSTANCE_OF CMP-1")
    return project.on("2025-06-10")


def record(project, activity, date, unit="U-1", events="", **fields):
    name = f"MR-{1 + sum(item.startswith('MR-') for item in project.items)}"
    project.add("MaintenanceRecord", name, activity=activity, date=date, **fields).link(f"{name} WORK_ON {unit}")
    for event in events.split():
        project.link(f"{name} PROOF_TEST_OF {event}")
    return project


def repaired(date="2025-06-05", **fields):
    return record(register(), "repair", date, **fields)


@pytest.mark.parametrize(
    ("activity", "date", "fields", "is_cleared"),
    [
        ("test", "2025-06-06", {"outcome": "pass"}, True),
        ("proof test", "2025-06-06", {"outcome": "pass"}, True),
        ("adjustment", "2025-06-06", {"test_after": "pass"}, True),
        ("test", "2025-06-04", {"outcome": "pass"}, False),
        ("test", "2025-06-05", {"outcome": "pass"}, False),
        ("test", "2025-06-05T23:00:00", {"outcome": "pass"}, False),
        ("test", "2025-06-11", {"outcome": "pass"}, False),
        ("test", "2025-06-06", {}, False),
        ("test", "2025-06-06", {"outcome": "skip"}, False),
        ("test", "2025-06-06", {"outcome": "pass", "unit": "U-2"}, False),
        ("inspection", "2025-06-06", {"outcome": "pass"}, False),
        ("adjustment", "2025-06-06", {"outcome": "pass"}, False),
    ],
)
def test_only_a_later_pass_of_a_test_on_the_unit_clears_work(activity, date, fields, is_cleared):
    project = record(repaired(), activity, date, **fields)
    assert project.found("unit-untested") == ([] if is_cleared else ["U-1"])


def test_times_or_the_test_after_the_work_settle_one_day():
    assert not record(repaired("2025-06-05T09:00:00"), "test", "2025-06-05T10:00:00", outcome="pass").says(
        "unit-untested"
    )
    assert not repaired(test_after="pass").says("unit-untested")
    assert repaired("2025-06-11", test_after="pass").says("unit-untested")
    assert repaired(test_after="fail").says("unit-untested")


def test_a_run_on_the_unit_clears_work_too():
    assert repaired().run("pass", on="U-1").found("unit-untested") == []
    assert repaired().run("pass", on="U-2").run("pass").found("unit-untested") == ["U-1"]
    assert repaired().run("pass", on="U-1").retire("RUN-1").found("unit-untested") == ["U-1"]


def test_a_failure_needs_a_later_pass_and_an_explanation():
    project = record(register(), "inspection", "2025-06-01", outcome="fail", cause="Water", protection="TBD")
    assert "failed inspection on 2025-06-01" in project.says("unit-untested")
    assert "action against recurrence, protection meanwhile" in project.says("failure-unexplained")
    assert not record(project, "inspection", "2025-06-02", outcome="pass").says("unit-untested")


def test_retiring_or_unlinking_the_record_does_not_undo_the_work():
    for project in (repaired().retire("MR-1"), repaired().unlink("MR-1 WORK_ON U-1")):
        assert "retired or unlinked" in project.says("unit-untested")
        assert not record(project, "test", "2025-06-06", outcome="pass").says("unit-untested")


def test_work_that_names_no_unit_is_not_taken_to_be_tested():
    project = register().add("MaintenanceRecord", "MR-1", activity="repair", date="2025-06-01")
    assert project.found("unit-untested") == ["MR-1"]


def test_a_replacement_passes_to_the_unit_that_was_fitted():
    for take_out in (lambda p: p.set("U-1", removed="2025-06-05"), lambda p: p.retire("U-1")):
        project = take_out(record(register(), "replacement", "2025-06-05"))
        assert project.found("unit-untested") == []
        project.set("U-3", location="Alder", installed="2025-06-05").link("U-3 INSTANCE_OF CMP-1")
        assert project.found("unit-untested") == ["U-3"]


def with_tree(project=None, **figures):
    """E-1 and E-2 must both fail, and each is proof tested every 100 days. H-1 allows 1e-10 per hour."""
    project = (project or register()).set("H-1", threshold=1e-10).set("E-0", gate="and")
    project.set("E-1", **figures or {"rate": 1e-7, "test_interval": 2400.0}).set("E-2", rate=3e-7, test_interval=2400.0)
    project.link("E-0 TOP_EVENT_OF H-1, E-1 INPUT_OF E-0, E-2 INPUT_OF E-0")
    project.link("CMP-1 MODELLED_BY E-1, CMP-1 MODELLED_BY E-2")
    forest = Forest({name: project.items[name].fields for name in ("E-0", "E-1", "E-2")}, {"E-0": ["E-1", "E-2"]})
    project.facts[TREES] = [AssessedTree(study) for study in all_studies(project.graph(), forest, project.matrix)]
    return project


def proof_tested(*dates, units=("U-1", "U-2"), project=None):
    project = project or with_tree()
    for unit in units:
        for date in dates:
            record(project, "proof test", date, unit, "E-1 E-2", outcome="pass")
    return project


def achieved(project):
    log = project.snapshot()
    study = log.fact(TREES)[0].study
    return achieved_rate(study, proof_tests_under(log, study))


def test_proof_tests_on_time_are_no_finding_and_give_the_trees_own_rate():
    project = proof_tested("2025-01-01", "2025-04-11")
    assert project.says("proof-test-late") == ""
    assert achieved(project).rate == pytest.approx(1e-7 * 3e-7 * 2400, rel=2e-3)
    assert achieved(project).status == "met"


def test_the_rate_at_a_longer_interval_is_that_of_the_closed_form():
    project = proof_tested("2024-09-23", "2025-04-11")  # 200 days
    assert achieved(project).rate == pytest.approx(1e-7 * 3e-7 * 4800, rel=2e-3)
    assert "had none for 4,800 hours, from 2024-09-23 to 2025-04-11" in project.says("proof-test-late")
    assert "E-0 gives 1.44e-10 per hour, and misses its target of 1e-10" in project.says("proof-test-late")


def test_the_gap_since_the_last_proof_test_counts_from_the_day_after_it_is_due():
    project = proof_tested("2025-01-01", "2025-04-11")
    assert project.on("2025-07-20").says("proof-test-late") == ""
    assert "U-1 has had none since 2025-04-11" in project.on("2025-07-21").says("proof-test-late")
    assert "misses" not in project.says("proof-test-late")
    assert achieved(project.on("2025-10-28")).rate == pytest.approx(1e-7 * 3e-7 * 4800, rel=2e-3)


def test_a_late_test_counts_for_one_more_interval_however_soon_the_next_comes():
    project = proof_tested("2024-09-23", "2025-04-11", "2025-04-12", "2025-06-01")
    assert "counts until 2025-07-20" in project.on("2025-07-20").says("proof-test-late")
    assert project.on("2025-07-21").says("proof-test-late") == ""


def test_each_unit_needs_its_own_proof_tests():
    project = proof_tested("2025-01-01", "2025-04-11", units=["U-1"])
    assert "U-1" not in project.says("proof-test-late")
    assert "U-2 has had none, though in service on 2023-01-01" in project.says("proof-test-late")
    assert "2023-01-01" in project.set("U-2", version="2", installed="2025-06-01").says("proof-test-late")
    assert "U-2" in project.unlink("U-2 INSTANCE_OF CMP-1").says("proof-test-late")
    assert project.set("U-2", removed="2025-06-02").says("proof-test-late") == ""


def test_a_new_unit_has_one_interval_and_one_with_no_date_is_unknown():
    project = proof_tested("2025-01-01", "2025-04-11").set("U-3", location="Cedar").link("U-3 INSTANCE_OF CMP-1")
    assert "U-3 has had none." in project.says("proof-test-late")
    assert achieved(project).status == "unknown"
    assert project.set("U-3", installed="2025-06-01").says("proof-test-late") == ""


def test_an_event_with_no_unit_is_not_taken_to_be_tested():
    project = with_tree(Project().require("maintenance"))
    assert project.found("proof-test-late") == ["E-1", "E-2"]


@pytest.mark.parametrize("fields", [{"outcome": "fail"}, {"outcome": "skip"}, {}])
def test_a_proof_test_that_did_not_pass_does_not_count(fields):
    project = record(proof_tested("2024-12-01", "2025-02-01"), "proof test", "2025-05-01", events="E-1", **fields)
    assert project.says("proof-test-late").count("none since 2025-02-01") == 4


def test_two_like_units_at_a_site_may_each_stand_for_one_event():
    project = with_tree(register().set("U-2", location="Alder"))
    for date in ("2025-01-01", "2025-04-11"):
        record(project, "proof test", date, "U-1", "E-1", outcome="pass")
    assert "U-1" in project.says("proof-test-late")
    for date in ("2025-01-01", "2025-04-11"):
        record(project, "proof test", date, "U-2", "E-2", outcome="pass")
    assert project.says("proof-test-late") == ""


def test_an_interval_in_an_expression_counts_too():
    project = with_tree(expression="periodic_test(1e-7, mul(24, 100), 2400, time())")
    proof_tested("2024-09-23", "2025-04-11", project=project)
    assert "E-1 assumes a proof test every 2,400 hours" in project.says("proof-test-late")
    assert achieved(project).rate == pytest.approx(1e-7 * 3e-7 * 4800, rel=2e-3)
