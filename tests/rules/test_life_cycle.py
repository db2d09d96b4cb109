"""A hazard's status follows from its steps, and closing needs all that is outstanding to be done."""

import pytest

from haztrace.analysis.hazards.closing import objections
from haztrace.analysis.hazards.lapses import OPEN_EXCEEDANCES, UNSETTLED, life_cycles, life_cycles_at
from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.hazards.steps import Step, steps_of
from tests.rules.support import CHAIN, instant, rated, verified

MANAGER = "development manager"


def life_cycle(project):
    return life_cycles(project.snapshot())["H-1"]


def status(project):
    return life_cycle(project).status(project.items["H-1"])


@pytest.mark.parametrize(
    ("actions", "expected"),
    [
        ([], "open"),
        (["submitted"], "pending"),
        (["submitted", "controlled"], "controlled"),
        (["approved"], "pending"),
        (["controlled", "approved"], "controlled"),
        (["approved", "closed"], "pending"),
        (["approved", "approved", "closed"], "pending"),
        (["controlled", "rejected"], "open"),
        (["controlled", "lapsed"], "controlled"),
    ],
)
def test_the_steps_give_the_status(actions, expected):
    project = verified()
    for action in actions:
        project.step("H-1", action, role=MANAGER)
    assert status(project) == expected


def test_a_hazard_closes_with_both_approvals_and_loses_them_when_it_is_reopened():
    project = verified().close()
    assert (status(project), life_cycle(project).needs_review) == ("closed", [])
    assert status(project.step("H-1", "reopened").step("H-1", "closed")) == "open"
    assert life_cycle(project).approvals == {}


def test_an_assignment_holds_for_the_present_assignee():
    def stands(project):
        return status(project), life_cycle(project).is_accepted(project.items["H-1"])

    assert stands(rated()) == ("open", False)
    project = rated(assignee="Cy").step("H-1", "assigned", person="Ann", party="Cy")
    assert stands(project) == ("assigned", False)
    assert stands(project.step("H-1", "declined", person="Cy")) == ("open", False)
    assert stands(project.step("H-1", "accepted", person="cy")) == ("assigned", True)
    assert stands(project.step("H-1", "assigned", person="CY", party="Cy")) == ("assigned", True)
    assert stands(project.set("H-1", assignee="Di")) == ("open", False)


def test_a_lapse_sends_the_hazard_back_for_review_until_it_is_closed_or_rejected():
    def lapsed():
        return verified().close().step("H-1", "lapsed", note="One.\nTwo.")

    assert (status(lapsed()), life_cycle(lapsed()).approvals) == ("pending", {})
    assert lapsed().says("approval-lapsed") == "The approval of H-1 has lapsed. One. Two."
    assert lapsed().close().found("approval-lapsed") == []
    assert life_cycle(lapsed().step("H-1", "rejected")).needs_review == []


@pytest.mark.parametrize(("outcome", "state"), [("fail", "has failed"), ("skip", "is incomplete")])
def test_an_approval_lapses_when_the_evidence_is_no_longer_verified(outcome, state):
    assert life_cycle(verified().close().run(outcome)).needs_review == [f"The evidence for H-1 {state}."]


def test_an_approval_lapses_with_an_exceedance():
    project = verified().close()
    project.facts[OPEN_EXCEEDANCES] = {"H-1": "It was exceeded."}
    assert life_cycle(project).needs_review == ["It was exceeded."]


def test_only_an_approval_under_earlier_rules_is_checked_against_todays():
    for edition, expected in (({"edition": ""}, ["It misses its target."]), ({}, [])):
        project = verified().close(**edition)
        assert status(project) == "closed"
        project.facts[UNSETTLED] = {"H-1": ["It misses its target."]}
        assert life_cycle(project).needs_review == expected


def test_only_approved_hazards_are_looked_into_and_a_retired_one_lapses():
    project = verified().close().set("H-2").set("H-3").close("H-3", edition="")
    graph = project.graph()
    project.retire("H-1")
    hazards = [project.items[item] for item in ("H-1", "H-2", "H-3")]
    asked = []

    def ask(about):
        asked.append(about)
        return {}

    found = life_cycles_at(project.now, graph, hazards, lambda _: None, ask, ask)
    assert asked == [["H-1", "H-3"], [hazards[2]]]
    assert (found["H-1"].needs_review, found["H-3"].stage) == (["H-1 is retired."], "closed")


DUE = {"about": "T-1", "good_until": instant("2025-07-01").isoformat()}


def test_an_approval_lapses_when_a_periodic_test_falls_due():
    project = verified().close(**DUE)
    assert status(project.on("2025-07-01T12:00")) == "closed"
    assert life_cycle(project.on("2025-07-02")).needs_review == ["Test T-1 fell due on 2025-07-01."]
    taken = steps_of(project.graph(), "H-1")
    assert LifeCycle.after(taken).pass_time(instant("2025-07-02")) == Step(
        taken[1].entry, DUE["good_until"], "lapsed", "Approval lapsed", note="Test T-1 fell due on 2025-07-01."
    )


@pytest.mark.parametrize(("day", "expected"), [("2025-06-30", "closed"), ("2025-07-02", "pending")])
def test_evidence_must_be_renewed_in_time(day, expected):
    project = verified().close(**DUE).on(day).step("H-1", "evidence renewed", good_until="2025-08-01T00:00:00+00:00")
    assert status(project.on("2025-07-15")) == expected
    assert status(project.on("2025-08-02")) == "pending"


def offered(project):
    return project.step("H-1", "transfer offered", party="Operator", others="Owner")


def answered(project, *answers):
    for answer in answers or ("evaluated Operator", "agreed Operator", "agreed owner"):
        action, party = answer.split()
        project.step("H-1", f"transfer {action}", party=party, about=project.items["H-1"].fingerprint)
    return project


@pytest.mark.parametrize(
    ("answers", "awaited"),
    [
        (["agreed Other"], "evaluation by Operator and the agreement of Operator, Owner"),
        (["evaluated Operator", "agreed Operator"], "the agreement of Owner"),
        (["agreed Operator", "agreed Owner"], "evaluation by Operator"),
    ],
)
def test_a_transfer_needs_an_evaluation_and_every_partys_agreement(answers, awaited):
    project = answered(offered(verified()), *answers)
    assert project.says("transfer-unfinished") == f"The transfer of H-1 to Operator awaits {awaited}."
    assert status(project) == "open"
    assert status(project.step("H-1", "controlled")) == "pending"


def test_a_complete_transfer_controls_the_hazard_as_it_was_worded():
    def transferred():
        return answered(offered(verified()))

    assert (status(transferred()), transferred().found("transfer-unfinished")) == ("controlled", [])
    assert transferred().says("hazard-unresolved").startswith("H-1 is controlled,")
    assert status(transferred().close()) == "closed"
    assert status(transferred().close().run("fail")) == "pending"
    assert transferred().change("H-1").found("transfer-unfinished") == ["H-1"]
    assert transferred().step("H-1", "rejected").found("transfer-unfinished") == ["H-1"]
    assert status(transferred().step("H-1", "withdrawn")) == "open"
    assert life_cycle(answered(verified()).step("H-1", "withdrawn")).transfer is None


def test_closing_needs_both_approvers():
    project = verified().step("H-1", "approved", role=MANAGER)
    assert project.says("approval-missing") == "The safety authority has not approved H-1."


def test_objections_list_the_record_then_the_evidence_then_service():
    project = rated("II-C", "II-E", CHAIN).run("pass", "2025-05-01")
    assert objections(project.snapshot(), project.items["H-1"]) == []
    project.run("fail").set("H-1", residual_frequency="A")
    project.facts[OPEN_EXCEEDANCES] = {"H-1": "It was exceeded."}
    assert objections(project.snapshot(), project.items["H-1"]) == [
        "The residual risk of H-1 is Intolerable, which is never accepted. Reduce it.",
        "The evidence has failed: Test T-1 failed in its latest run, on 2025-06-01.",
        "It was exceeded.",
    ]
    assert objections(project.retire("H-1").snapshot(), project.items["H-1"]) == ["H-1 is retired."]
