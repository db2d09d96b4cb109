"""What bars service after a hazard is closed, and how each bar is cleared."""

import pytest

from tests.hazards.support import blockers, by, close, prepare
from tests.support import CHAIN, refusal

pytestmark = pytest.mark.usefixtures("time")
WEAKENED = ("closed-hazard-weakened", "H1")


@pytest.fixture
def signable(local, files):
    """H1 arises in S2, a part of S1. S3 is another product."""
    places = "H1 ARISES_IN S2; S2 PART_OF S1; S3"
    prepare(local, files, f"{CHAIN}; H1 LEADS_TO A1; {places}; R1 REFINES R2; R2 REFINES R3")
    local.add("Assumption", "X1", {"title": "At most 80 km/h"})
    local.link("X1", "SUPPORTS", "S1")
    local.set("A1", {"severity": "I"})
    local.set("H1", {"threshold": "5e-8", "risk_threshold": "I-E"})
    local.review("H1")
    local.set_safety_class("S1", "safety-critical", why="It sets routes")
    local.set_safety_class("S3", "non-safety-related", why="It shows the timetable")
    return local


@pytest.fixture
def closed(signable):
    close(signable)
    assert blockers(signable) == set()
    return signable


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        ("set", ("H1", {"severity": "IV"})),
        ("set", ("H1", {"threshold": "1e-3"})),
        ("set", ("H1", {"threshold": None})),
        ("set", ("H1", {"risk_threshold": "Undesirable"})),
        ("set", ("A1", {"severity": "III"})),
        ("retire", ("A1",)),
        ("unlink", ("H1", "LEADS_TO", "A1")),
        ("unlink", ("H1", "ARISES_IN", "S2")),
        ("unlink", ("S2", "PART_OF", "S1")),
        ("retire", ("X1",)),
        ("unlink", ("X1", "SUPPORTS", "S1")),
    ],
)
@pytest.mark.slow
def test_dropping_a_duty_needs_an_approver(closed, method, arguments):
    getattr(by(closed, "Eve"), method)(*arguments)
    closed.reopen("H1", why="Tidying up")
    assert WEAKENED in blockers(closed, "S1")
    by(closed, "Sam Authority").waive(*WEAKENED, why="Agreed at the review")
    assert WEAKENED not in blockers(closed, "S1")


def test_a_hazard_moved_to_another_system_leaves_a_blocker_until_it_is_closed_again(closed):
    closed.unlink("H1", "ARISES_IN", "S2")
    closed.link("H1", "ARISES_IN", "S3")
    assert WEAKENED in blockers(closed, "S1")
    close(closed)
    assert WEAKENED not in blockers(closed)


def test_asking_more_drops_nothing(closed):
    closed.set("H1", {"threshold": "2e-8", "risk_threshold": "II-E"})
    assert WEAKENED not in blockers(closed)


@pytest.mark.parametrize(
    ("who", "why", "is_blocked"),
    [("Eve", "The crossing is gone", True), ("Dana Manager", "", True), ("Dana Manager", "It is gone", False)],
)
def test_retiring_a_closed_hazard(closed, who, why, is_blocked):
    by(closed, who).retire("H1", why=why)
    closed.set_roles("Eve", "safety authority")
    assert (("closed-hazard-retired", "H1") in blockers(closed)) == is_blocked


@pytest.mark.parametrize(
    ("item", "blocker"),
    [
        ("R2", ("parent-requirement-changed", "H1")),
        ("R3", ("parent-requirement-changed", "H1")),
        ("X1", ("system-assumption-changed", "X1")),
    ],
)
def test_a_change_above_the_hazard_bars_service_until_it_is_reviewed(closed, item, blocker):
    closed.set(item, {"title": "Twice as much"})
    assert blockers(closed) == blockers(closed, "S2") == {blocker}
    assert blocker not in blockers(closed, "S3")
    assert blocker in {(one.rule, one.item) for one in closed.sheet("H1").outstanding if one.blocks_service}
    closed.review(item)
    assert closed.readiness().ready


def test_an_application_waits_for_the_generic_product_beneath_it(closed):
    closed.set("S1", {"safety_case": "specific application"})
    for system, level in (("GP", "generic product"), ("GA", "generic application")):
        closed.add("System", system, {"title": level, "safety_case": level})
    closed.add("Hazard", "H9", {"title": "Outputs stick", "severity": "I"})
    closed.link("H9", "ARISES_IN", "GP")
    assert closed.readiness("S1").ready
    for condition, giver, receiver in (("X2", "GP", "GA"), ("X3", "GA", "S1")):
        closed.add("Assumption", condition, {"title": "Keep it cool"})
        closed.export_srac(condition, giver, receiver)
        by(closed, "Sam Authority").accept_srac(condition, receiver, reference="Minutes 4")
    assert ("safety-critical-unresolved", "H9") in blockers(closed, "S1")
    closed.retire("X3")
    assert ("safety-critical-unresolved", "H9") in blockers(closed, "S1")


@pytest.mark.parametrize("part", ["writes", "is assigned"])
def test_approving_ones_own_mitigation(signable, files, time, part):
    sam = by(signable, "Sam Authority")
    if part == "writes":
        sam.add("Mitigation", "M2", {"title": "A second channel", "precedence": "design"})
        signable.link("M2", "MITIGATES", "H1")
        signable.link("R1", "IMPLEMENTS", "M2")
    else:
        sam.assign("H1", "sam authority")
    assert "one's own mitigation" in sam.approve("H1").warnings[0]
    by(signable, "Dana Manager").approve("H1")
    signable.close("H1")
    assert blockers(signable) == {("own-mitigation-approved", "H1")}
    assert "may not waive" in refusal(lambda: sam.waive("own-mitigation-approved", "H1", why="I am sure"))
    signable.set_roles("Ines", "safety authority")
    by(signable, "Ines").waive("own-mitigation-approved", "H1", why="I have checked it myself")
    assert signable.readiness().ready
