"""An item is as bad as the worst thing that it rests on."""

import math

import pytest

from haztrace.analysis.evidence.verdict_rules import TRACKING, lowers
from haztrace.analysis.hazards.terms import content
from haztrace.analysis.rules import Needs
from haztrace.graph_schema.kinds import PLACEHOLDER
from tests.rules.support import CHAIN, Project, instant, verified, with_units


@pytest.mark.parametrize(
    ("outcome", "verdict"), [("pass", "verified"), ("skip", "incomplete"), ("fail", "failed"), ("error", "failed")]
)
def test_an_outcome_carries_up_to_the_hazard(outcome, verdict):
    project = Project(CHAIN).run(outcome)
    assert [project.verdict(item) for item in ("T-1", "R-1", "M-1", "H-1")] == [verdict] * 4


def test_the_worst_finding_decides_and_is_listed_first():
    project = verified().link("T-2 VERIFIES R-1, T-3 VERIFIES R-1").change("T-1").review()
    assert project.verdict("H-1") == "incomplete"
    project.run("fail", test="T-3")
    assessment = project.snapshot().assessment
    assert assessment.verdict("H-1") == "failed"
    for findings in (assessment.reasons("H-1"), assessment.findings_below("H-1")):
        assert [finding.rule.name for finding in findings] == ["test-failed", "test-never-run", "test-stale"]
    assert assessment.verdict("T-1") == "stale"


def test_only_evidence_has_a_verdict():
    project = verified().set("CMP-1").set("R-2", is_heading="yes")
    assert [project.verdict(item) for item in ("CMP-1", "R-2")] == [None, None]
    assert project.reasons("R-2") == []
    assert project.found("requirement-unverified") == []
    assert project.link("R-2 IMPLEMENTS M-1").verdict("R-2") == "incomplete"


def test_a_hazard_needs_a_mitigation_or_a_reason():
    project = Project().set("H-1")
    assert project.reasons("H-1") == ["Hazard H-1 has no mitigation and no reason for needing none."]
    assert project.set("H-1", no_mitigation_reason="Cannot arise").verdict("H-1") == "verified"


def test_a_hazard_with_no_mitigation_of_its_own_needs_one_for_each_cause():
    project = Project("C-1 CAUSES H-1, M-1 MITIGATES C-1, T-1 VERIFIES M-1").run("pass")
    assert project.verdict("H-1") == "verified"
    assert project.reasons("C-1") == []
    project.link("C-2 CAUSES H-1")
    assert project.reasons("H-1") == ["Hazard H-1 has no mitigation of its own, and none for its cause C-2."]
    assert project.reasons("C-2") == ["Cause C-2 has no mitigation."]
    project.link("M-1 MITIGATES H-1")
    assert [project.verdict("H-1"), project.verdict("C-2")] == ["verified", "incomplete"]


def test_a_cause_that_lost_a_failure_is_failed_rather_than_incomplete():
    project = Project("M-1 MITIGATES C-1, T-1 VERIFIES M-1").run("fail").retire("M-1")
    assert project.verdict("C-1") == "failed"


def test_a_mitigation_or_requirement_needs_something_below_it():
    project = Project("M-1 MITIGATES H-1")
    assert project.reasons("H-1") == ["Mitigation M-1 has no requirement and no test."]
    project.link("R-1 IMPLEMENTS M-1, R-2 REFINES R-1")
    assert project.reasons("H-1") == ["Requirement R-2 has no test and no derived requirement."]
    assert project.link("T-1 VERIFIES R-2").reasons("H-1") == ["Test T-1 has never been run."]


@pytest.mark.parametrize("item", ["H-1", "M-1", "R-1", "T-1"])
def test_a_placeholder_has_only_its_own_finding(item):
    project = Project().set(item, **{PLACEHOLDER: "yes"})
    [reason] = project.reasons(item)
    assert f"{item} is cited in" in reason
    assert project.verdict(item) == "incomplete"


def test_a_loop_is_no_evidence():
    project = Project("R-1 REFINES R-2, R-2 REFINES R-1")
    assert project.verdict("R-2") == "incomplete"
    assert project.found("loop") == ["R-1"]
    assert "R-1, R-2 form a loop" in project.says("loop")


def test_a_suspect_link_makes_what_rests_on_it_stale_until_it_is_reviewed():
    project = verified().change("H-1").change("M-1")
    assert [project.verdict(item) for item in ("H-1", "M-1", "R-1")] == ["stale", "stale", "verified"]
    assert "M-1 MITIGATES H-1 is suspect: M-1 and H-1 changed" in project.says("suspect-link")
    assert project.review().verdict("H-1") == "verified"


def test_the_deciding_run_is_the_worst_of_the_latest():
    assessment = verified().run("pass").run("fail").snapshot().assessment
    assert [run.id for run in assessment.deciding_runs("T-1")] == ["RUN-2", "RUN-3"]
    assert assessment.deciding_run("T-1").id == "RUN-3"
    assert Project(CHAIN).snapshot().assessment.deciding_run("T-1") is None


def waive(project, item, **fields):
    waiver = {"rule": "failure-dropped", "findings": project.says("failure-dropped"), **fields}
    return project.set("W-1", item=item, about=content(project.items[item]), **waiver)


def dropped():
    return verified().run("fail").retire("RUN-2")


def test_a_waiver_lifts_a_dropped_failure():
    assert dropped().verdict("H-1") == "failed"
    assert waive(dropped(), "T-1").verdict("H-1") == "verified"


def test_a_waiver_lifts_nothing_else():
    assert waive(dropped(), "T-1", rule="orphan").verdict() == "failed"
    assert waive(dropped(), "R-1").verdict() == "failed"
    assert waive(dropped(), "T-1").retire("W-1").verdict() == "failed"
    assert waive(dropped(), "T-1").change("T-1").verdict() == "failed"
    assert waive(dropped(), "T-1").run("fail").retire("RUN-3").verdict() == "failed"
    assert waive(dropped(), "T-1", until="2025-06-03").on("2025-06-04").verdict() == "failed"
    assert waive(dropped(), "T-1").retire("T-1").verdict("H-1") == "failed"


def holds_until(project):
    return project.snapshot().assessment.holds_until("H-1")


def end_of(day):
    return pytest.approx(instant(day + "T23:59:59.999999").timestamp(), abs=1e-3, rel=0)


def test_a_verdict_holds_until_a_pass_falls_due():
    assert holds_until(verified()) == math.inf
    project = Project().set("T-1", interval_days=10).link(CHAIN).on("2025-06-05").run("pass", "2025-06-01")
    assert holds_until(project) == end_of("2025-06-11")
    assert project.snapshot().assessment.falls_due(project.items["T-1"]) == end_of("2025-06-11")
    assert holds_until(project.on("2025-06-11T23:59:59.999999")) == end_of("2025-06-11")
    assert holds_until(project.on("2025-06-12")) == math.inf


def test_a_verdict_holds_until_a_waiver_ends():
    assert holds_until(waive(dropped(), "T-1")) == math.inf
    project = waive(dropped(), "T-1", until="2025-06-03")
    assert holds_until(project) == end_of("2025-06-03")


def test_a_verdict_holds_until_the_failed_version_leaves_service():
    project = with_units(U1="1", U2="2").run("fail", on="U-1").set("U-1", removed="2025-07-01")
    assert holds_until(project) == instant("2025-07-01T00:00").timestamp()
    assert holds_until(project.retire("RUN-1")) == instant("2025-07-01T00:00").timestamp()
    assert holds_until(project.retire("T-1")) == instant("2025-07-01T00:00").timestamp()


def test_a_verdict_holds_since_the_last_pass_that_ran_out():
    project = Project().set("T-1", interval_days=10).set("T-2", interval_days=20).link(f"{CHAIN}, T-2 VERIFIES R-1")
    project.run("pass", "2025-05-01").run("pass", "2025-05-01", test="T-2")
    assert project.on("2025-05-11T23:59:59.999999").snapshot().assessment.holds_since("H-1") == -math.inf
    assert project.on("2025-06-01").snapshot().assessment.holds_since("H-1") == end_of("2025-05-21")


def test_a_rule_that_lowers_a_verdict_sees_the_evidence_and_cannot_be_waived():
    rule = lowers("stale", "name", "Summary.", "Test", "trace")(list)
    assert (rule.name, rule.summary, rule.source) == ("name", "Summary.", TRACKING)
    assert (rule.verdict, rule.needs, rule.each, rule.only_in) == ("stale", Needs.EVIDENCE, ("Test",), "trace")
    assert rule.waivable is False


def test_a_verdict_holds_until_the_first_of_several_moments():
    project = with_units(U1="1", U2="2").set("T-1", interval_days=5).run("pass", "2025-06-09", on="U-2")
    assert holds_until(project.run("fail", on="U-1").set("U-1", removed="2025-07-01")) == end_of("2025-06-14")


@pytest.mark.parametrize(
    ("field", "value", "is_withdrawn"),
    [
        ("status", "Deleted", True),
        ("ObjectStatus", "NotImplemented", True),
        ("status", "Approved", False),
        ("description", "Deleted", False),
        ("is_deleted", "Yes", True),
        ("is_deleted", "No", False),
        ("implemented", "No", True),
        ("implemented", "Yes", False),
    ],
)
def test_an_item_in_use_must_not_be_withdrawn_at_its_source(field, value, is_withdrawn):
    message = Project().set("R-1", **{field: value}).says("source-withdrawn")
    assert (f"R-1 is in use in the log, but its field '{field}' says '{value}'" in message) == is_withdrawn


def test_a_pass_that_falls_due_is_not_hidden_by_other_tests_or_by_a_dropped_failure():
    project = Project().set("T-1", interval_days=10).link(f"{CHAIN}, T-2 VERIFIES R-1").run("pass", "2025-05-30")
    assert holds_until(project.run("fail", test="T-2")) == end_of("2025-06-09")
    assert holds_until(project.retire("T-2")) == end_of("2025-06-09")


def test_a_run_is_never_reported_as_a_placeholder():
    assert Project(CHAIN).run("pass", **{PLACEHOLDER: "yes"}).found("placeholder") == []


def test_a_verdict_holds_since_the_failed_version_left_service():
    project = with_units(U1="1", U2="1", U3="1").run("fail", on="U-1").set("U-1", removed="2025-06-11")
    project.set("U-2", removed="2025-06-12").on("2025-06-20")
    assert project.snapshot().assessment.holds_since("H-1") == instant("2025-06-12T00:00").timestamp()
    assert holds_until(project.set("U-3", removed="2025-07-01")) == instant("2025-07-01T00:00").timestamp()
    assert project.retire("RUN-1").snapshot().assessment.holds_since("H-1") == instant("2025-06-12T00:00").timestamp()


def test_only_a_waiver_of_a_failure_that_is_found_limits_a_verdict():
    assert holds_until(waive(dropped(), "T-1", rule="orphan", until="2025-06-03")) == math.inf
    assert holds_until(waive(verified(), "T-1", until="2025-06-03")) == math.inf
