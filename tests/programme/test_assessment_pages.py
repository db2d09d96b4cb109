"""The tabs on assessment and on assumptions, and an organisation on the page of people."""

import pytest

from tests.dashboards.support import Screen
from tests.hazards.support import status
from tests.programme.test_assessment import assessed_project, gaps
from tests.programme.test_assumptions import with_assumption


@pytest.mark.slow
def test_an_assessor_raises_closes_and_signs(local, files):
    assessed_project(local, files)
    assessor = Screen(local, "programme?tab=Assessment", user="Ida")
    finding = {"Id": "F1", "Category": "major", "What is wrong": "No <b>CCA</b>", "Items concerned": ["H1"]}
    assessor.press("New finding").submit(finding)
    assessor.press("Sign an opinion").submit({"Baseline that you assessed": "B1", "Opinion": "favourable"})
    assert gaps(local) == [("major-finding-open", "F1")]

    assert "you can import a table of findings" in Screen(local, "import", user="Ida").text

    engineer = Screen(local, "programme?tab=Assessment", user="Eve")
    assert not {"Sign an opinion", "Close a finding"} & set(engineer.buttons)
    engineer.press("Respond to a finding").submit({"Finding": "F1", "Response": "See section 7"})
    assessor.run().press("Close a finding").submit({"Finding": "F1"})
    assert "No <b>CCA</b> Major H1 See section 7 \u2713 Closed by Ida" in assessor.text
    assert local.readiness().ready
    assert "Ida of Northern Assurance" in engineer.open("item?id=H1").text

    Screen(local, "people").press("Give roles").submit({"Name": "Vic", "Organisation": "Acme Rail Ltd"})
    assert [(one.roles, one.organisation) for one in local.people() if one.name == "Vic"] == [
        (("viewer",), "Acme Rail Ltd")
    ]


@pytest.mark.slow
def test_a_check_warns_before_it_lapses_an_approval(local, files):
    with_assumption(local, files, operating_limit="40 trains a day")
    screen = Screen(local, "programme?tab=Assumptions", user="Eve").press("Record a check")
    screen.submit({"Assumption": "AS1", "State": "violated", "Highest recorded, if it has a limit": "44 trains a day"})
    assert "The approval of H1 will lapse" in screen.text
    screen.press("Record anyway")
    assert "40 trains a day 44 trains a day \u2715 Exceeded" in screen.text
    assert status(local) == "pending"
    assert "The assumption AS1 is violated" in screen.open("programme").text
