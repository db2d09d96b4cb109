"""A colleague writes between the drawing of a page and the saving of its form."""

from pathlib import Path

import pytest

from haztrace.dashboards import identity
from haztrace.dashboards.access.accounts import Accounts
from haztrace.dashboards.access.hosting import Hosting
from haztrace.dashboards.site import Site
from haztrace.dashboards.visit import Visit
from haztrace.log.browser import Browser
from haztrace.log.users import acting_as
from tests.dashboards.support import AUTHORITY, MANAGER, Screen, name_the_team


@pytest.mark.slow
def test_only_what_was_altered_is_written(chain):
    chain.set("H1", {"threshold": "1.234e0", "description": "Two\nlines", "Their column": "kept"})
    screen = Screen(chain, "item?id=H1").press("Edit")
    acting_as(chain, "Colleague").set("H1", {"owner": "Colleague"})
    screen.submit({"Title": "Renamed", "Frequency": None})
    written = [(event.field, event.new) for event in chain.history("H1") if event.entry == Browser(chain).head().seq]
    assert sorted(written) == [("frequency", None), ("title", "Renamed")]
    assert chain.show("H1").item.fields["owner"] == "Colleague"


@pytest.mark.slow
def test_two_people_editing_one_field_get_a_conflict(chain):
    first, second = (Screen(chain, "item?id=R1", user).press("Edit") for user in ("First", "Second"))
    first.submit({"Title": "As the first has it"})
    second.submit({"Title": "As the second has it"})
    assert "First changed title of R1" in second.text
    assert "Title As the first has it As the second has it" in second.text
    second.submit()  # as in a double click
    assert chain.show("R1").item.title == "As the first has it"
    second.press("Replace theirs with mine")
    assert chain.show("R1").item.title == "As the second has it"


@pytest.mark.slow
def test_a_conflict_shown_once_does_not_excuse_the_next(chain):
    screen = Screen(chain, "item?id=R1").press("Edit").fill({"Title": "Mine"})
    colleague = acting_as(chain, "Colleague")
    colleague.set("R1", {"title": "Theirs"})
    screen.submit()
    colleague.set("R1", {"title": "Theirs again"})
    assert "Title Theirs again Mine" in screen.press("Replace theirs with mine").text
    assert chain.show("R1").item.title == "Theirs again"


@pytest.mark.slow
def test_a_review_vouches_only_for_the_text_that_was_on_the_page(chain):
    chain.set("R1", {"title": "Brake within 20 s"})
    screen = Screen(chain, "suspects?id=M1")
    assert "Title of R1 Brake within 20 s" in screen.text
    acting_as(chain, "Colleague").set("R1", {"title": "Brake within 90 s"})
    assert "Colleague changed R1" in screen.press("It still holds").submit().text
    screen.press("Cancel").press("It still holds").submit()
    assert "No link is waiting" in screen.text


@pytest.mark.slow
def test_an_approval_is_refused_if_the_hazard_changed_after_the_sheet_was_drawn(chain):
    name_the_team(chain)
    chain.assign("H1", "tester")
    chain.submit("H1")
    screen = Screen(chain, "item?id=H1", MANAGER)
    chain.set("H1", {"residual_frequency": "D"})
    assert "residual frequency of Hazard H1 changed" in screen.press("Approve").submit().text
    assert not chain.sheet("H1").approvals


@pytest.mark.slow
def test_an_import_is_refused_if_it_would_no_longer_do_what_its_preview_showed(chain):
    screen = Screen(chain, "import")
    screen.app.file_uploader[0].set_value([("items.csv", b"id,kind,title\nR1,Requirement,From the file\n", "text/csv")])
    screen.run().fill({"Overwrite fields that were edited in the log since these files were last imported": True})
    assert "Verified → ↻ Stale" in screen.press("Show the effect on hazards").text
    screen.press("Import")
    acting_as(chain, "Colleague").set("R1", {"title": "From a colleague"})
    assert "preview is out of date" in screen.submit().text
    assert "From a colleague From the file" in screen.press("Cancel").text
    screen.press("Import").submit()
    assert chain.show("R1").item.title == "From the file"


@pytest.mark.slow
def test_a_step_does_not_overwrite_a_colleagues(chain):
    name_the_team(chain)
    assigning = Screen(chain, "item?id=H1").press("Assign")
    giving_roles = Screen(chain, "people").press("Give roles").fill({"Name": "Viewer"})
    chain.assign("H1", "Engineer")
    chain.set_roles("Viewer", "engineer")
    assert "changed assignee of H1" in assigning.submit({"Assignee": MANAGER}).text
    assert "in the meantime" in giving_roles.submit({"Roles": ["safety authority"]}).text
    assert (chain.show("H1").item.fields["assignee"], chain.roles_of("Viewer")) == ("Engineer", ("engineer",))


@pytest.mark.slow
def test_steps_that_do_not_clash_are_both_taken(chain):
    name_the_team(chain)
    screens = [Screen(chain, "item?id=H1", name).press("Approve") for name in (MANAGER, AUTHORITY)]
    assert all("Your approval is recorded" in screen.submit().text for screen in screens)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("address", "button", "values"),
    [
        ("findings?rule=orphan", "Waive", {"Items": ["D1"], "Why this is acceptable": "It is a spare"}),
        ("item?id=D1", "Retire", {"Reason, for the history": "It is a spare"}),
        ("item?id=M1", "Record agreement", {"Organisation": "Railway", "Reference of the letter or minutes": "1"}),
        ("item?id=H1", "Submit for review", {}),
    ],
)
def test_nothing_is_decided_about_words_that_were_not_seen(chain, address, button, values):
    chain.add("Document", "D1", {"title": "Loose"})
    chain.assign("H1", "tester")
    screen = Screen(chain, address).press(button)
    for item in ("D1", "M1", "H1"):
        entry = acting_as(chain, "Colleague").set(item, {"title": "Something else"}).entry
    assert "Colleague changed title" in screen.submit(values).text
    assert Browser(chain).head().seq == entry


def test_someone_whose_roles_were_taken_away_cannot_write_as_anyone(chain, monkeypatch):
    name_the_team(chain)
    chain.set_roles("anyone", "engineer")
    monkeypatch.setattr(Site, "current", Site(chain, Hosting(accounts=Accounts(Path("accounts.json")))), raising=False)
    monkeypatch.setattr(identity, "signed_in_name", lambda _: "Engineer")
    assert identity.may_still_write()
    chain.set_roles("Engineer")
    assert not identity.may_still_write()


def test_a_form_left_open_does_not_cost_the_others_their_answers(time, chain):
    site = Site(chain, Hosting())
    earlier = Visit.begin(site, "First")
    chain.set("H1", {"owner": "Colleague"})
    answer = Visit.begin(site, "Second").ask(chain.check)
    earlier.titles("Hazard")
    assert Visit.begin(site, "Second").ask(chain.check) is answer


@pytest.mark.slow
def test_a_form_is_not_handed_to_the_next_person_at_that_browser(chain):
    screen = Screen(chain, "item?id=H1", "First").press("Edit")
    screen._site = Site(acting_as(chain, "Second"), Hosting())
    assert "Save" not in screen.run().buttons
