"""What a hazard does to readiness while it is unresolved, wrongly rated, weakened or retired."""

import pytest

from haztrace.analysis.hazards.duties import DUTIES, Duties, SinceClosing
from haztrace.analysis.hazards.independence_rules import AUTHORS
from haztrace.analysis.hazards.retirement_rules import RETIRED_ITEMS, RetiredItem
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.hazards.terms import content
from haztrace.analysis.hazards.waivers import after_waiver, waiver_state
from haztrace.graph_schema.kinds import PLACEHOLDER
from tests.rules.support import CHAIN, Project, instant, rated, tell, verified


def passing(initial, **fields):
    return rated(initial, links=CHAIN, **fields).run("pass").on("2025-06-02")


def test_a_safety_critical_item_must_be_closed():
    project = tell(passing("II-C"), "notified")
    assert project.says("safety-critical-unresolved") == "Safety Critical Item H-1 is open, with verified evidence."
    assert project.run("fail").found("hazard-unresolved") == []
    assert passing("II-C").close().found("safety-critical-unresolved") == []
    assert passing("III-C").found("safety-critical-unresolved") == []


def test_another_hazard_must_be_closed_or_notified_with_no_failure():
    project = tell(passing("III-C"), "agreed")
    assert project.says("hazard-unresolved").startswith("H-1 is open, with verified evidence. Close it, or record")
    assert tell(project, "notified").found("hazard-unresolved") == []
    assert project.run("fail").says("hazard-unresolved") == "H-1 is open, with failed evidence."
    assert passing("III-C").close().found("hazard-unresolved") == []


def test_a_notice_from_before_the_closing_does_not_cover_a_reopened_hazard():
    project = tell(passing("III-C"), "notified").close().step("H-1", "reopened")
    assert project.found("hazard-unresolved") == ["H-1"]
    assert tell(project, "notified").found("hazard-unresolved") == []


@pytest.mark.parametrize("stated", ["Closed out", "Resolved"])
def test_a_status_in_a_file_counts_for_nothing(stated):
    message = passing("I-C", stated_status=stated).says("safety-critical-unresolved")
    assert f"with verified evidence. A file states it as '{stated}', which counts for nothing" in message


def test_a_terminal_event_is_resolved_by_a_reason_or_by_something_verified():
    tree = "E-1 TOP_EVENT_OF H-1, E-2 INPUT_OF E-1, E-3 INPUT_OF E-1, E-4 INPUT_OF E-1, E-5 INPUT_OF E-1"
    project = verified().set("E-2", resolution="Not credible").link(f"{tree}, M-1 MODELLED_BY E-3, M-2 MODELLED_BY E-4")
    assert "H-1 has 2 unresolved terminal event(s): E-4, E-5." in project.says("terminal-events-unresolved")
    assert project.close().found("terminal-events-unresolved") == []
    assert verified().found("terminal-events-unresolved") == []


def test_an_initial_risk_needs_both_ranks_and_a_justification():
    assert rated(residual="I-C").says("initial-risk-unassessed") == "H-1 has no initial risk."
    assert "has no risk_justification" in rated("I-C").says("initial-risk-unassessed")
    assert rated("I-C", risk_justification="From the PHA").found("initial-risk-unassessed") == []


@pytest.mark.parametrize(
    ("cell", "stated", "contradicts"),
    [
        ("I-A", "Intolerable", False),
        ("I-A", "Undesirable", True),
        ("I-A", "Unacceptable", False),
        ("I-D", "Unacceptable", True),
        ("I-A", "Acceptable", True),
        ("I-D", "Acceptable", False),
        ("I-A", "Red", False),
        ("", "Tolerable", False),
    ],
)
def test_a_stated_risk_must_agree_with_the_matrix(cell, stated, contradicts):
    for project in (rated(cell, stated_initial_risk=stated), rated("", cell, stated_residual_risk=stated)):
        assert (f"is stated as '{stated}'" in project.says("risk-misstated")) == contradicts


@pytest.mark.parametrize(("own", "accident", "found"), [("III", "II", ["H-1"]), ("II", "I", []), ("IV", "III", [])])
def test_a_hazard_is_as_critical_as_its_accident(own, accident, found):
    project = rated(f"{own}-C", links="H-1 LEADS_TO A-1").set("A-1", severity=accident)
    assert project.found("severity-below-accident") == found


def test_nobody_approves_their_own_mitigation():
    project = verified().step("H-1", "submitted", person="Cy").close()
    assert project.found("own-mitigation-approved") == []
    project.facts[AUTHORS] = {"M-1": {"ann"}, "M-2": {"bob"}}
    assert project.found("own-mitigation-approved") == ["H-1"]
    assert "Ann approved H-1 as development manager, and also wrote M-1." in project.says("own-mitigation-approved")
    project = verified().step("H-1", "submitted", person="bob").close()
    assert "Bob approved H-1 as safety authority, and also submitted its" in project.says("own-mitigation-approved")
    assert "also is assigned to mitigate it." in passing("I-C", assignee="Ann").close().says("own-mitigation-approved")


def duties(accidents=None, places="", assumptions="", **fields):
    return Duties(fields, accidents or {}, set(places.split()), set(assumptions.split()))


@pytest.mark.parametrize(
    ("then", "now", "dropped"),
    [
        (duties(severity="II"), duties(severity="III"), "its severity went from II to III"),
        (duties(residual_severity="II"), duties(), "its residual severity went from II to none"),
        (duties(severity="II", residual_severity="II"), duties(severity="I", residual_severity="II"), ""),
        (duties({"A-1": "I"}), duties({"A-1": "II"}), "the severity of its accident A-1 went from I to II"),
        (duties({"A-1": "I"}), duties({"A-1": "I", "A-2": "IV"}), ""),
        (duties({"A-1": "I"}), duties(), "it no longer leads to A-1"),
        (duties(places="S-1 S-2", assumptions="AS-1"), duties(), "it no longer arises in S-1, S-2"),
        (duties(assumptions="AS-1"), duties(), "the assumption AS-1 was taken off its system or function"),
        (duties(), duties(places="S-1", assumptions="AS-1", threshold=1e-6, risk_threshold="Tolerable"), ""),
        (duties(threshold=1e-6), duties(), "its limit of 1e-06 per hour was removed"),
        (duties(threshold=1e-6), duties(mtthe=1e5), "its limit went from 1e-06 to 1e-05 per hour"),
        (duties(threshold=1e-6), duties(threshold=1e-6), ""),
        (duties(risk_threshold="Tolerable"), duties(), "its worst acceptable risk went from Tolerable to none"),
        (
            duties(risk_threshold="II-D"),
            duties(risk_threshold="I-D"),
            "its worst acceptable risk went from II-D to I-D",
        ),
        (duties(risk_threshold="Tolerable"), duties(risk_threshold="Negligible"), ""),
    ],
)
def test_no_less_may_be_asked_of_a_hazard_than_when_it_was_closed(then, now, dropped):
    project = rated().set("H-2")
    project.facts[DUTIES] = {"H-1": SinceClosing(then, now)}
    message = project.says("closed-hazard-weakened")
    assert message.startswith(f"Since H-1 was closed, {dropped}. Undo") if dropped else message == ""


def retired(project, item="H-1", is_accepted=False):
    taken = steps_of(project.graph(), item)
    project.retire(item).facts[RETIRED_ITEMS].append(RetiredItem(project.items[item], taken, project.now, is_accepted))
    return project


def found_on_retirement(project):
    return project.found("retired-unresolved"), project.found("closed-hazard-retired")


def test_retiring_a_hazard_needs_its_closing_and_an_approver():
    assert found_on_retirement(retired(verified())) == (["H-1"], [])
    assert found_on_retirement(retired(verified().close())) == ([], ["H-1"])
    assert found_on_retirement(retired(verified().close(), is_accepted=True)) == ([], [])
    overdue = verified().close(good_until="2025-07-01T00:00:00+00:00").on("2025-07-02")
    assert found_on_retirement(retired(overdue)) == (["H-1"], [])


def test_a_retired_placeholder_is_no_hazard():
    project = retired(verified().set("H-0", **{PLACEHOLDER: "yes"}), "H-0")
    assert retired(project).found("retired-unresolved") == ["H-1"]


def test_retiring_an_exported_condition_needs_its_acceptance():
    def exported():
        return Project().set("AS-1", srac="yes").step("AS-1", "exported", others="S-1\nS-2")

    assert found_on_retirement(retired(exported(), "AS-1")) == (["AS-1"], [])
    assert found_on_retirement(retired(Project().set("AS-1", srac="yes"), "AS-1")) == ([], [])
    project = exported()
    project.step("AS-1", "accepted", party="S-2", about=project.items["AS-1"].fingerprint)
    assert found_on_retirement(retired(project, "AS-1")) == ([], [])


def test_a_waiver_holds_for_the_item_as_it_was_and_to_the_end_of_its_last_day():
    project = rated("I-C")
    hazard = project.items["H-1"]
    waiver = project.set("W-1", about=content(hazard), until="2025-06-03").items["W-1"]
    assert waiver_state(waiver, hazard, instant("2025-06-03T23:59:59.999999")) == "in force"
    assert waiver_state(waiver, None, instant("2025-06-04T00:00")) == "expired"
    assert waiver_state(waiver, project.change("H-1").items["H-1"], project.now) == "item changed"
    assert waiver_state(project.set("W-2").items["W-2"], hazard, project.now) == "item changed"
    assert waiver_state(project.items["W-2"], None, project.now) == "in force"


def test_a_waiver_lifts_only_a_waivable_finding_with_the_same_words():
    [finding] = rated().findings("acceptance-principle-missing")
    assert after_waiver(finding, [finding.message]) is None
    assert (
        after_waiver(finding, ["Other words."]).message == finding.message + " This is not the finding that was waived."
    )
    [finding] = rated().findings("residual-risk-unassessed")
    assert after_waiver(finding, [finding.message]) == finding


def test_handing_a_hazard_on_afterwards_does_not_make_its_approval_independent():
    project = verified().step("H-1", "assigned", party="Ann").close().step("H-1", "assigned", party="Bob")
    assert project.found("own-mitigation-approved") == ["H-1"]
    assert "Ann approved H-1 as development manager, and also is assigned" in project.says("own-mitigation-approved")


def test_a_closed_hazard_keeps_the_parents_of_its_requirements():
    rule = "closed-hazard-weakened"
    project = verified().link("R-1 REFINES R-2").unlink("R-1 REFINES R-2")
    assert project.found(rule) == []
    assert project.link("R-1 REFINES R-3").close().link("R-1 REFINES R-4").retire("R-4").found(rule) == []
    assert "its requirement R-1 has stopped refining R-3." in project.retire("R-3").says(rule)
    assert project.step("H-1", "commented").found(rule) == ["H-1"]
    assert project.close().found(rule) == []
    assert "stopped refining R-5" in project.link("R-1 REFINES R-5").close().retire("R-5").says(rule)
