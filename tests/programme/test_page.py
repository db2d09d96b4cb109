"""The page of the safety programme, and the first page of a new log."""

import pytest

from tests.dashboards.support import Screen
from tests.programme.support import ALL, ready_project


@pytest.mark.slow
def test_a_new_log_is_offered_every_requirement_ticked(local):
    screen = Screen(local).press("Start the log").submit({"Product Safety Plan": False})
    assert [one.name for one in local.programme() if one.required] == [name for name in ALL if name != "psp"]
    assert "It has adopted 7 of the 8" in screen.text


@pytest.mark.slow
def test_the_authority_adopts_sees_the_gaps_and_withdraws(local, files):
    ready_project(local, files)
    assert "Not checked, because this log does not require them" in Screen(local, "readiness").text
    assert "Adopt requirements" not in Screen(local, "programme", user="Eve").buttons
    screen = Screen(local, "programme", user="Sam Authority").press("Adopt requirements").submit()
    assert "H1 has no tolerable rate" in screen.text
    screen.press("Withdraw requirements").submit({"Reason, for the history": "Qualitative only"})
    assert "Tick one or more" in screen.text
    screen.submit({"Thresholds": True})
    assert "H1 has no tolerable rate" not in screen.text
    assert local.readiness().not_required == ("thresholds",)

    local.add("PlanRevision", "A", {"title": "Issue A"})
    screen.open("programme?tab=Plan").press("Record agreement")
    screen.submit({"Organisation": "The railway", "Reference of the letter or minutes": "Letter 7"})
    assert "plan-unapproved" not in [one.rule for one in local.readiness().blockers]
