"""The railway approves a revision of the Product Safety Plan, and the approval lapses when the plan changes."""

import pytest

from tests.hazards.support import by
from tests.programme.support import ready_project, require
from tests.reports.support import text_of, written
from tests.support import refusal


def says(log, rule):
    return " ".join(one.message for one in log.readiness().blockers if one.rule == rule)


def approve(log, revision):
    log.add("PlanRevision", revision, {"title": f"Issue {revision}"})
    by(log, "Sam Authority").agree(revision, party="The railway", reference="Letter 7")


@pytest.fixture
def approved(local, files):
    require(ready_project(local, files), "psp")
    local.add("Document", "D1", {"title": "The plan", "psp_part": "1-20", "version": "A"})
    approve(local, "A")
    return local


@pytest.mark.slow
def test_from_missing_parts_to_a_second_revision(log, files):
    require(ready_project(log, files), "psp")
    assert "Part 15 of the Product Safety Plan is missing: Security." in says(log, "plan-part-missing")
    assert "Part 6 " not in says(log, "plan-part-missing")
    assert "approved no revision" in says(log, "plan-unapproved")
    log.add("Document", "D1", {"title": "The plan", "psp_part": "1-20", "version": "A"})
    approve(log, "A")
    assert log.readiness().ready
    assert "may not record an agreement" in refusal(by(log, "Eve").agree, "A", party="Us", reference="Note")

    log.set("D1", {"psp_part": "1-14, 16-20"})
    assert "since The railway approved A" in says(log, "plan-unapproved")
    assert "in part 15 (Security)." in says(log, "plan-unapproved")
    assert "Missing: part 15." in text_of(written(log, "psp"))
    authority = by(log, "Sam Authority")
    assert "cannot be waived" in refusal(authority.waive, "plan-unapproved", why="In a hurry")
    assert "Enter a new plan revision" in refusal(authority.agree, "A", party="The railway", reference="Letter 8")
    log.add("Document", "D2", {"title": "Security plan", "psp_part": "15"})
    approve(log, "B")
    assert log.readiness().ready
    assert "B Issue B approved The railway Letter 7" in text_of(written(log, "programme")).replace(":", "")
    log.retire("B")
    assert not log.readiness().ready


@pytest.mark.slow
def test_each_change_to_the_design_lapses_the_approval(approved):
    approved.add("Hazard", "H9", {"title": "New"})
    for number, edit in enumerate(
        (
            lambda: approved.set("D1", {"version": "B"}),
            lambda: approved.set("H1", {"residual_frequency": "D"}),
            lambda: approved.set("S1", {"safety_class": "safety-related"}),
            lambda: approved.link("M1", "MITIGATES", "H9"),
            lambda: approved.add("Cause", "C1", {"title": "Ice"}),
            lambda: approved.unlink("T1", "VERIFIES", "R1"),
            lambda: approved.retire("R1"),
        )
    ):
        approve(approved, f"R-{number}")
        assert says(approved, "plan-unapproved") == ""
        edit()
        assert "has changed" in says(approved, "plan-unapproved"), number


@pytest.mark.slow
def test_routine_work_and_service_leave_it_standing(approved, files):
    approved.import_files(*files.graph("U1 INSTANCE_OF E1; T9", "T1 pass 2025-06-12 U1"))
    assert says(approved, "plan-unapproved") == ""
    approved.set("U1", {"predefined_changes": "Site data"})
    assert "in part 20" in says(approved, "plan-unapproved")
    approve(approved, "B")
    approved.set("U1", {"version": "2"})
    approved.import_files(files.csv("seen.csv", "id,hazard,date", "O1,H1,2025-06-10"))
    approved.add("Action", "ACT-1", {"title": "Look again"})
    approved.link("ACT-1", "ACTION_FOR", "H1")
    approved.set("H1", {"owner": "Eve", "comment": "Seen"})
    approved.comment("H1", "Looked at it")
    approved.add("Document", "D5", {"title": "Minutes"})
    approved.baseline("Later")
    assert approved.list("Occurrence")
    assert says(approved, "plan-unapproved") == ""


@pytest.mark.parametrize(("stage", "is_missing"), [("FAT", False), ("Site acceptance", False), ("periodic", True)])
def test_a_stage_supports_implementation_testing_however_it_is_worded(local, files, stage, is_missing):
    require(ready_project(local, files), "psp")
    local.add("Test", "T9", {"title": "A test", "test_stage": stage})
    assert ("Implementation testing" in says(local, "plan-part-missing")) == is_missing
