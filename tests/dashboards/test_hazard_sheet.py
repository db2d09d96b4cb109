"""Deciding on a hazard, and adding to it, without leaving its sheet."""

from datetime import timedelta

import pytest

from haztrace.log.additions import Additions
from haztrace.log.browser import Browser
from haztrace.platform import clock
from tests.dashboards.browser import expect, serving
from tests.dashboards.support import AUTHORITY, MANAGER, Screen, name_the_team

pytestmark = pytest.mark.slow


def day(offset):
    return (clock.now().date() + timedelta(days=offset)).isoformat()


def links_of(log, item):
    return [(link.from_id, link.type, link.to_id) for link in log.show(item).links]


def test_a_cause_and_its_mitigation_take_one_entry_each(chain):
    before = Browser(chain).head().seq
    screen = Screen(chain, "item?id=H1").press("Add a cause")
    assert "Either describe a new cause" in screen.submit().text
    screen.submit({"New cause": "The latch wears"})
    screen.press("Add a mitigation").submit({"New mitigation": "Inspect the latch", "It acts against": "C-1"})
    assert set(links_of(chain, "C-1")) == {("C-1", "CAUSES", "H1"), ("M2", "MITIGATES", "C-1")}
    assert Browser(chain).head().seq == before + 2
    assert "Inspect the latch ! Incomplete ! No test" in screen.text


def test_a_result_needs_an_outcome_a_date_and_a_unit(chain):
    chain.add("ConfigItem", "U9", {"title": "A unit"})
    screen = Screen(chain, "item?id=H1").press("Record result")
    text = screen.submit({"Date": "2025-02-30"}).text
    assert "Fill in: Outcome" in text and "Date: '2025-02-30' is not a date" in text
    assert "in the future" in screen.submit({"Outcome": "fail", "Date": day(5)}).text
    now = clock.now().isoformat()
    screen.submit({"Date": now, "Units that were tested": ["U9"]})
    assert chain.show("H1").item.verdict == "failed"
    assert f"Fail {day(0)} on U9" in screen.text
    assert not Additions(chain).record_result("T1", "fail", now, ["U9"]).written


def test_an_addition_says_which_approval_it_would_lapse(chain):
    name_the_team(chain)
    chain.assign("H1", "tester")
    chain.submit("H1")
    Screen(chain, "item?id=H1", MANAGER).press("Approve").submit()
    screen = Screen(chain, "item?id=H1", AUTHORITY).press("Add a cause").submit({"New cause": "Ice"})
    assert "The approval of H1 will lapse" in screen.text
    assert not chain.list("Cause")


def test_an_action_waits_for_its_owner_until_it_is_done(chain):
    name_the_team(chain)
    screen = Screen(chain, "item?id=H1").press("Add an action")
    screen.submit({"What must be done": "Ask the supplier", "Owner": "Engineer", "Due date": day(-1)})
    Additions(chain).add_linked("Action", {"title": "Visit", "owner": "engineer", "due": day(0)}, "ACTION_FOR", "H1")
    assert "Overdue" in screen.text
    assert [(task.item, task.task, task.due) for task in chain.overdue()] == [("ACT-1", "action", day(-1))]
    assert [task.task for task in chain.waiting_for("Engineer")] == [
        f"Overdue action ACT-1, due {day(-1)}: Ask the supplier",
        f"Action ACT-2, due {day(0)}: Visit",
    ]
    assert not chain.waiting_for("Viewer")
    chain.set("ACT-1", {"done": day(3)})
    assert chain.overdue()
    screen.run().press("Complete an action").submit({"Action": "ACT-1"})
    assert (len(chain.overdue()), len(chain.waiting_for("Engineer"))) == (0, 1)
    assert chain.show("H1").item.verdict == "verified"


def test_the_limits_stand_against_both_rates(chain, files):
    chain.set("H1", {"threshold": "1e-6"})
    screen = Screen(chain, "item?id=H1")
    assert "no fault tree" in screen.text and "Start a fault tree" in screen.buttons
    chain.add("FaultEvent", "TOP", {"title": "Fails", "rate": "2e-6"})
    chain.link("TOP", "TOP_EVENT_OF", "H1")
    chain.add("System", "S1", {"title": "A line"})
    chain.link("H1", "ARISES_IN", "S1")
    chain.import_files(files.csv("hours.csv", "system,start,end,hours", "S1,2025-01-01,2025-01-31,5000"))
    text = screen.run().text
    assert "Missed" in text and "0 in 5,000 hours" in text and "Not yet demonstrated" in text
    assert "Start a fault tree" not in screen.buttons


def test_the_calendar_fills_a_date_and_back_closes_the_form(chain, visit):
    with serving(chain.location) as url:
        visitor = visit(url)
        visitor.open("hazards")
        visitor.follow("item?id=H1")
        visitor.press("Record result")
        visitor.form.get_by_test_id("stTextInputIcon").click()
        with visitor.answered():
            visitor.form.locator(".hz-calendar").evaluate(
                "calendar => { calendar.value = '2025-03-31'; calendar.dispatchEvent(new Event('change')); }"
            )
        visitor.pick("Outcome", "Fail")
        visitor.submit()
        assert "2025-03-31" in [run.fields["date"] for run in chain.list("TestRun")]
        visitor.press("Add an action")
        expect(visitor.form).to_have_count(1)
        with visitor.answered():
            visitor.page.go_back()
        expect(visitor.form).to_have_count(0)
