"""Changes that bar service, and the hazards that an impact must not miss."""

import pytest

from tests.changes.support import JUDGEMENTS, fleet
from tests.hazards.support import blockers, by, staff
from tests.support import refusal

UNASSESSED = ("problem-report-unassessed", "X1")
SELF_APPROVED = ("change-self-approved", "X1")


@pytest.fixture
def team(local, files, time):
    fleet(local, files)
    staff(local)
    return local


def test_a_problem_report_bars_service_while_it_is_unassessed(team):
    engineer = by(team, "Eve")
    engineer.propose_change("X1", "Misses a train after a reboot", targets=["E1"], change_type="problem report")
    assert UNASSESSED in blockers(team)
    engineer.assess_change("X1", JUDGEMENTS, significant=False)
    assert UNASSESSED not in blockers(team)
    engineer.amend_change("X1", targets=["E2"])
    assert UNASSESSED in blockers(team)


def test_only_an_approver_sets_a_problem_report_aside(team):
    engineer = by(team, "Eve")
    engineer.propose_change("X1", "Misses a train", targets=["E1"], change_type="SPR")
    engineer.set("X1", {"change_type": "ECN"})
    engineer.retire("X1")
    assert UNASSESSED in blockers(team)
    engineer.reinstate("X1")
    assert "may not reject" in refusal(engineer.reject_change, "X1", why="Not seen again")
    by(team, "Dana Manager").reject_change("X1", why="A fault of the rig")
    assert UNASSESSED not in blockers(team)


@pytest.mark.parametrize(
    ("take_part", "is_author"),
    [
        (lambda log: log.amend_change("X1", targets=["U2"]), True),
        (lambda log: log.amend_change("X1", edits={"U1": {"version": "3"}}), True),
        (lambda log: log.set("X1", {"description": "With a new filter"}), True),
        (lambda log: log.set("X1", {"comment": "For the board on Monday"}), False),
        (lambda log: log.assess_change("X1", JUDGEMENTS, significant=True), False),
    ],
    ids=["target", "edit", "words", "comment", "assessment"],
)
def test_whoever_shaped_a_significant_change_is_its_author(team, take_part, is_author):
    by(team, "Eve").propose_change("X1", "New firmware", edits={"U1": {"version": "2"}})
    take_part(by(team, "sam authority"))
    team.assess_change("X1", JUDGEMENTS, significant=True)
    receipt = by(team, "Sam Authority").approve_change("X1")
    assert (SELF_APPROVED in blockers(team), bool(receipt.warnings)) == (is_author, is_author)


def test_only_an_independent_authority_waives_ones_own_approval(team):
    team.set_roles("Ida", "safety authority")
    author = by(team, "Sam Authority")
    author.propose_change("X1", "New firmware", edits={"U1": {"version": "2"}})
    team.assess_change("X1", JUDGEMENTS, significant=True)
    author.approve_change("X1")
    assert "may not waive" in refusal(author.waive, *SELF_APPROVED, why="I checked it twice")
    assert SELF_APPROVED in blockers(team)
    by(team, "Ida").waive(*SELF_APPROVED, why="I have assessed it myself")
    assert SELF_APPROVED not in blockers(team)


def test_another_approval_clears_ones_own_and_a_small_change_needs_none(team):
    team.propose_change("X1", "New firmware", edits={"U1": {"version": "2"}})
    for significant, approver, is_barred in [(False, team, False), (True, team, True)]:
        team.assess_change("X1", JUDGEMENTS, significant=significant)
        approver.approve_change("X1")
        assert (SELF_APPROVED in blockers(team)) == is_barred
    team.assess_change("X1", JUDGEMENTS, significant=True)
    by(team, "Sam Authority").approve_change("X1")
    team.implement_change("X1")
    assert SELF_APPROVED not in blockers(team)


@pytest.mark.parametrize(
    ("sketch", "path"),
    [
        ("E1 PERFORMS F1; F2 PART_OF F1; F3 PART_OF F2; H1 ARISES_IN F3", "E1 F1 F2 F3 H1"),
        ("E1 PART_OF E2; E2 PERFORMS F1; F2 PART_OF F1; H1 ARISES_IN F2", "E1 E2 F1 F2 H1"),
        ("E1 SATISFIES R1; R2 REFINES R1; R2 IMPLEMENTS M1; M1 MITIGATES H1", "E1 R1 R2 M1 H1"),
        ("U1 INSTANCE_OF E1; E1 SATISFIES R1; R2 REFINES R1; R2 MITIGATES H1", "U1 E1 R1 R2 H1"),
        ("D1 SUPPORTS S1; H1 ARISES_IN S1", "D1 S1 H1"),
        ("D1 SUPPORTS S1; S2 PART_OF S1; F1 PART_OF S2; H1 ARISES_IN F1", "D1 S1 S2 F1 H1"),
        ("D1 SUPPORTS S1; E1 PART_OF S1; E1 SATISFIES R1; R1 MITIGATES H1", "D1 S1 E1 R1 H1"),
    ],
)
def test_an_impact_names_the_hazards_below_what_the_changed_item_serves(log, files, sketch, path):
    log.import_files(*files.graph(f"{sketch}; H9 ARISES_IN S9")[:2])
    found = log.impact(path.split()[0]).indirect_hazards
    assert [(hazard.id, " ".join(hazard.path)) for hazard in found] == [("H1", path)]


def test_an_impact_leaves_out_the_hazards_of_neighbours(local, files):
    sketch = (
        "E1 PERFORMS F2; F2 PART_OF F1; F3 PART_OF F1; H1 ARISES_IN F3; E1 PART_OF S1; H2 ARISES_IN S1; "
        "E1 SATISFIES R2; R2 REFINES R1; R3 REFINES R1; R3 MITIGATES H3"
    )
    local.import_files(*files.graph(sketch)[:2])
    assert (local.impact("E1").hazards, local.impact("E1").indirect_hazards) == ((), ())
