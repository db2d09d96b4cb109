"""Ways in which a log could be made to look ready without an approver or an assessor, and their honest twins."""

import pytest

from tests.hazards.support import blockers, by
from tests.programme.support import ready_project, require
from tests.programme.test_assessment import assessed_project, gaps, state
from tests.programme.test_assumptions import CHECKED, rules, with_assumption
from tests.programme.test_plan import approve, says

pytestmark = pytest.mark.slow
EXCEEDED = ["operating-limit-exceeded"]


def over_its_limit(log, files):
    with_assumption(log, files, **CHECKED, operating_limit="1 million train km a year")
    require(log, "assumptions")
    exposure = {"title": "2024", "start": "2024-01-01", "end": "2024-12-31", "amount": 2e6, "unit": "train km"}
    log.add("Exposure", "X1", exposure)
    log.link("X1", "EXPOSURE_OF", "S1")
    return by(log, "Eve")


def test_only_an_approver_takes_exposure_away_from_a_limit(log, files):
    engineer = over_its_limit(log, files)
    engineer.set("X1", {"amount": 5}, why="A typing error")
    assert "The exposure X1 was changed" in says(log, "operating-limit-exceeded")
    engineer.set("X1", {"amount": 2e6, "start": "2020-01-01"})
    assert rules(log) == EXCEEDED
    by(log, "Dana Manager").set("X1", {"start": "2021-01-01"}, why="It is the total of four years")
    assert rules(log) == []
    engineer.set("X1", {"amount": 1e6})
    assert rules(log) == []


@pytest.mark.parametrize("way", ["retire", "unlink", "move"])
def test_forgotten_exposure_takes_a_waiver(local, files, way):
    engineer = over_its_limit(local, files)
    if way == "retire":
        engineer.retire("X1")
    elif way == "unlink":
        engineer.unlink("X1", "EXPOSURE_OF", "S1")
    else:
        engineer.add("System", "S9", {"title": "Another line"})
        engineer.link("AS1", "SUPPORTS", "S9")
        engineer.unlink("AS1", "SUPPORTS", "S0")
    engineer.set("AS1", {"operating_limit": "9 million train km a year", "evidence": "Study 2"})
    assert rules(local).count("operating-limit-exceeded") == 1
    by(local, "Sam Authority").waive("operating-limit-exceeded", "AS1", why="It was entered twice")
    assert "operating-limit-exceeded" not in rules(local)


def test_a_status_that_contradicts_the_state(local, files):
    require(with_assumption(local, files, **CHECKED, Status="Violated"), "assumptions")
    assert rules(local) == ["assumption-unchecked"]


def test_lowering_or_garbling_a_sil_does_not_avoid_the_assessment(local, files):
    log = assessed_project(local, files)
    log.set("H1", {"SIL": "four"})
    assert "names no SIL" in says(log, "sil-in-doubt")
    log.set("H1", {"SIL": "2"})
    assert "H1 was of SIL 4" in says(log, "sil-in-doubt")
    by(log, "Sam Authority").set("H1", {"SIL": "1"}, why="Apportioned again")
    assert says(log, "sil-in-doubt") == ""


def test_an_opinion_lapses_with_its_premises_and_shows_its_conditions(local, files):
    log = assessed_project(local, files)
    log.add("Assumption", "AS1", {"title": "Few trains"})
    log.link("AS1", "SUPPORTS", "S1")
    log.baseline("B2")
    by(log, "Ida").assess("B2", opinion="favourable", conditions="Only up to 80 km/h")
    log.set("AS1", CHECKED)
    log.import_files(files.runs("T1 fail 2025-05-01"))  # the assessor saw the later pass
    (advice,) = [one.message for one in log.readiness("S1").advice if one.rule == "opinion-conditional"]
    assert "has conditions: Only up to 80 km/h." in advice
    assert log.impact("AS1").lapsing_opinions == ("H1",)
    log.set("AS1", {"operating_limit": "200 km/h"})
    assert state(log) == "lapsed"
    assert "opinion-conditional" not in [one.rule for one in log.readiness().advice]

    log.baseline("B3")
    by(log, "Ida").assess("B3", opinion="favourable")
    log.import_files(files.runs("T1 fail 2025-06-02"))
    assert "Test T1 failed" in says(log, "assessment-missing")


def test_a_finding_on_the_whole_counts_for_its_parts(local, files):
    log = assessed_project(local, files)
    log.import_files(*files.graph("S1 PART_OF S0; S2"))
    log.add("AssessmentFinding", "F1", {"title": "No safety plan"})
    log.link("F1", "CONCERNS", "S0")
    assert ("major-finding-open", "F1") in gaps(log, "S1")
    assert gaps(log, "S2") == []


def test_the_trees_of_a_function_are_added_up(log, files):
    log.import_files(*files.graph("H1 ARISES_IN F1; H2 ARISES_IN F2; F2 PART_OF F1"))
    require(log, "thresholds")
    log.set("F1", {"THR": "1e-8"})
    for hazard in ("H1", "H2"):
        log.add("FaultEvent", f"TOP-{hazard}", {"title": "Top", "rate": 7e-9})
        log.link(f"TOP-{hazard}", "TOP_EVENT_OF", hazard)
    assert "H1, H2 add up to 1.4e-08" in says(log, "function-threshold-missed").replace(" and ", ", ")
    log.link("H2", "MODELLED_BY", "TOP-H1")  # so H2 is counted in the tree of H1
    assert says(log, "function-threshold-missed") == ""
    log.unlink("H2", "MODELLED_BY", "TOP-H1")
    log.waive("function-threshold-missed", "F1", why="Both trees count the same relay")
    assert says(log, "function-threshold-missed") == ""


def test_unlinking_a_hazard_first_does_not_hide_its_replacement(local, files):
    local.import_files(*files.graph("H1 ARISES_IN S1"))
    require(local, "thresholds")
    local.set("H1", {"threshold": 1e-9})
    local.unlink("H1", "ARISES_IN", "S1")
    local.retire("H1")
    local.add("Hazard", "H2", {"title": "In other words", "threshold": 1e-6})
    local.link("H2", "ARISES_IN", "S1")
    assert ("threshold-loosened", "H1") in blockers(local)


def test_an_approved_revision_cannot_be_renamed(local, files):
    require(ready_project(local, files), "psp")
    approve(local, "A")
    local.set("A", {"location": "Shelf 3"})
    assert says(local, "plan-unapproved") == ""
    local.set("A", {"title": "Issue Z"})
    assert "A was edited after The railway approved it" in says(local, "plan-unapproved")
    by(local, "Sam Authority").agree("A", party="The railway", reference="Letter 7")
    assert says(local, "plan-unapproved") == ""
