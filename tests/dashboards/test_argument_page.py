"""The page of the safety argument."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.dashboards.browser import serving
from tests.dashboards.support import MARKUP, Screen
from tests.programme.support import ready_project


def test_a_claim_is_added_challenged_and_downloaded(local, files, visit):
    ready_project(local, files)
    with serving(local.location, HAZTRACE_USER="Eve") as url:
        window = visit(url)

        def click(label):
            window.click(window.main.get_by_label(label, exact=True))

        window.open("argument")
        window.sees("is supported.")
        expect(window.main.get_by_label("Select G:hazard:H1")).to_have_count(0)
        click("Open G:system:S1")
        expect(window.main.get_by_label("Select G:hazard:H1")).to_have_count(1)
        click("Fold G:system:S1")
        expect(window.main.get_by_label("Select G:hazard:H1")).to_have_count(0)

        window.follow("item?id=H1")
        window.click(window.main.get_by_role("link", name="Its claim"))
        click("Select S:hazard:H1")
        window.press("Add beneath")
        window.fill("Text", MARKUP)
        window.submit()
        window.sees("is undeveloped.")
        (claim,) = local.list("ArgumentElement")
        assert claim.id in local.argument().by_id()["G:hazard:H1"].supported_by

        click(f"Select {claim.id}")
        window.sees(MARKUP)
        window.press("Tie to evidence")
        window.pick("Evidence in the log", "T1")
        window.submit()
        window.sees("is supported.")

        window.press("Add beneath")
        window.pick("Type", "Challenge")
        window.fill("Text", "The test was run at room temperature")
        window.submit()
        window.sees("is defeated.")
        assert [blocker.rule for blocker in local.readiness().blockers] == ["claim-challenged"]

        with window.page.expect_download() as download:
            window.button("This drawing as SVG").click()
        assert "DEFEATER" in Path(download.value.path()).read_text(encoding="utf-8")


@pytest.mark.slow
def test_only_an_editor_can_add_and_only_to_the_present(local, files):
    ready_project(local, files)
    local.baseline("Review")
    local.add("Hazard", "H2", {"title": "A new hazard"})
    address = "argument?selected=G:top"

    assert "Add beneath" in Screen(local, address, "Eve").buttons
    viewer = Screen(local, address, "Vic")
    assert "is undeveloped." in viewer.text
    assert "Add beneath" not in viewer.buttons
    past = Screen(local, f"{address}&baseline=Review", "Eve")
    assert "is supported." in past.text
    assert "Add beneath" not in past.buttons
    assert "has no claim about H2" in past.open("argument?baseline=Review&claim=H2&start=99&open=gone").text
    assert "H2" in past.open("argument?tab=Gaps&state=undeveloped").text


@pytest.mark.slow
def test_a_draft_is_attached_and_its_challenge_answered(local, files):
    ready_project(local, files)
    local.add("ArgumentElement", "E-1", {"title": "The rig was faulty", "element_type": "challenge"})
    screen = Screen(local, "argument?tab=Own elements", "Eve")
    assert "1 draft" in screen.text
    screen.press("Attach a draft").press("Attach")
    assert "is defeated." in screen.text
    assert "Waive" not in screen.open("argument?selected=E-1").buttons

    approver = Screen(local, "argument?selected=E-1", "Sam Authority").press("Waive")
    approver.fill({"Items": ["E-1"], "Why this is acceptable": "It was calibrated"})
    approver.app.button(key="submit").click()
    assert "Answered" in approver.run().text
    assert local.readiness().ready
