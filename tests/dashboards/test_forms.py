"""What the forms write, and what they refuse."""

from datetime import date

from dashboards_support import AUTHORITY, MANAGER, Screen, name_the_team

import haztrace
from haztrace.dashboards.menu import MENU


def test_a_newcomer_starts_a_log_and_enters_a_hazard(local):
    screen = Screen(local).press("Start the log").submit({"Risk matrix": "arema"})
    screen.press("Enter a hazard by hand").submit({"Id": "H-1"})
    assert "Fill in: Title" in screen.text
    screen.submit({"Title": "Doors open at speed", "Severity": "1", "Frequency": "C"})
    assert local.show("H-1").item.initial_risk == "Unacceptable"


def test_only_what_was_altered_is_written(chain):
    chain.set("H1", {"threshold": "1.234e0", "description": "Two\nlines", "Their column": "kept"})
    screen = Screen(chain, "item?id=H1").press("Edit")
    chain._acting_as("Colleague").set("H1", {"owner": "Colleague"})
    screen.submit({"Title": "Renamed", "Frequency": None})
    written = [(event.field, event.new) for event in chain.history("H1") if event.entry == chain._head().seq]
    assert sorted(written) == [("frequency", None), ("title", "Renamed")]
    assert chain.show("H1").item.fields["owner"] == "Colleague"


def test_two_people_editing_one_field_get_a_conflict(chain):
    first, second = (Screen(chain, "item?id=R1", user).press("Edit") for user in ("First", "Second"))
    first.submit({"Title": "As the first has it"})
    second.submit({"Title": "As the second has it"})
    assert "First changed title of R1" in second.text
    assert "Title As the first has it As the second has it" in second.text
    assert chain.show("R1").item.title == "As the first has it"
    second.submit()
    assert chain.show("R1").item.title == "As the second has it"


def test_a_conflict_shown_once_does_not_excuse_the_next(chain):
    screen = Screen(chain, "item?id=R1").press("Edit").fill({"Title": "Mine"})
    for title in ("Theirs", "Theirs again"):
        chain._acting_as("Colleague").set("R1", {"title": title})
        assert "Colleague changed title" in screen.submit().text
        assert chain.show("R1").item.title == title


def test_a_bad_value_keeps_the_form_open(chain):
    head, screen = chain._head(), Screen(chain, "item?id=H1").press("Edit")
    assert "is not a number above zero" in screen.submit({"Threshold (per hour)": "often"}).text
    assert chain._head() == head
    screen.submit({"Threshold (per hour)": "1e-9"})
    assert chain.show("H1").item.fields["threshold"] == 1e-9


def test_linking_unlinking_and_retiring(chain):
    chain.add("Cause", "C1", {"title": "A cause"})
    screen = Screen(chain, "item?id=H1").press("Link").submit({"Relation": "caused by", "Other item": "C1"})
    assert [(link.type, link.to_id) for link in chain.show("C1").links] == [("CAUSES", "H1")]
    screen.press("Unlink").submit({"Link": "C1 causes H1"})
    assert not chain.show("C1").links
    assert screen.open("item?id=C1").press("Retire").submit().buttons == ["Reinstate"]


def test_a_review_vouches_only_for_the_text_that_was_on_the_page(chain):
    chain.set("R1", {"title": "Brake within 20 s"})
    screen = Screen(chain, "suspects?id=M1")
    assert "Title of R1 Brake within 20 s" in screen.text
    chain._acting_as("Colleague").set("R1", {"title": "Brake within 90 s"})
    assert "Colleague changed R1" in screen.press("It still holds").submit().text
    screen.press("Cancel").press("It still holds").submit()
    assert "No link is waiting" in screen.text


def test_an_approval_is_refused_if_the_hazard_changed_after_the_sheet_was_drawn(chain):
    name_the_team(chain)
    chain.assign("H1", "tester")
    chain.submit("H1")
    screen = Screen(chain, "item?id=H1", MANAGER)
    chain.set("H1", {"residual_frequency": "D"})
    assert "residual_frequency of Hazard H1 changed" in screen.press("Approve").submit().text
    assert not chain.sheet("H1").approvals


def test_a_hazard_goes_from_assignment_to_closure(chain):
    name_the_team(chain)
    Screen(chain, "item?id=H1").press("Assign").submit({"Assignee": "Engineer"})
    engineer = Screen(chain, "", "Engineer")
    assert "Accept or decline it" in engineer.text
    engineer.open("item?id=H1").press("Accept").submit().press("Comment").submit({"Comment": "Looks *fine*"})
    assert "Approve" not in engineer.press("Submit for review").submit().buttons
    assert "Close" not in Screen(chain, "item?id=H1", MANAGER).press("Approve").submit().buttons
    screen = Screen(chain, "item?id=H1", AUTHORITY).press("Approve").submit().press("Close").submit()
    assert chain.show("H1").item.status == "closed"
    assert "Looks *fine*" in screen.text


def test_a_viewer_is_offered_no_form_and_a_form_left_open_writes_nothing(chain):
    name_the_team(chain)
    chain.set("R1", {"title": "Changed"})
    chain.propose_change("ECN-1", "A change", targets=["E1"])
    viewer, offered = Screen(chain, user="Viewer"), set()
    for address in [*(entry.path for entries in MENU.values() for entry in entries), "item?id=H1", "item?id=ECN-1"]:
        offered |= {button.label for button in viewer.open(address).app.button if not button.key.startswith("write")}
    assert offered == {"Run"}
    engineer = Screen(chain, "item?id=R1", "Engineer").press("Edit")
    chain.set_roles("Engineer", "viewer")
    assert "may not change the log" in engineer.submit({"Title": "Too late"}).text


def test_a_change_goes_from_proposal_to_implementation(chain):
    name_the_team(chain)
    entered = {"Id": "ECN-1", "Title": "New firmware", "Items that change": ["E1"]}
    edit = {"Field that changes in each": "version", "Its new value": "2.0"}
    Screen(chain, "changes").press("New change").submit(entered | edit)
    screen = Screen(chain, "item?id=ECN-1&tab=Before and after")
    assert "Verified → ↻ Stale" in screen.text
    criteria = ("Failure consequence", "Novelty", "Complexity", "Monitoring", "Reversibility", "Additionality")
    screen.press("Assess").submit(dict.fromkeys(criteria, "Low") | {"Is the change significant?": "no"})
    assert "Approve" not in screen.buttons
    Screen(chain, "item?id=ECN-1", MANAGER).press("Approve").submit().press("Implement").submit()
    assert (chain.change("ECN-1").status, chain.show("E1").item.fields["version"]) == ("implemented", "2.0")
    assert "cannot be verified" in screen.run().press("Verify").submit().text


def test_an_occurrence_is_recorded_classified_and_its_case_reported(chain):
    screen = Screen(chain, "monitoring?tab=To classify").press("Record an occurrence")
    screen.submit({"Date": date(2025, 3, 1), "What happened": "A door opened"})
    assert "report due 2025-03-16" in screen.text
    screen.press("Open a new hazard").submit({"Id of the new hazard": "H2", "Title": "Door opens"})
    (case,) = chain.cases()
    screen.open(f"item?id={case.id}").press("Report sent").submit({"Its reference": "Letter 1"})
    assert (chain.case(case.id).status, chain.unclassified()) == ("reported", ())


def test_evidence_baselines_waivers_and_roles(chain):
    screen = Screen(chain, "people").press("Give roles").submit({"Roles": ["administrator", "safety authority"]})
    screen.open("baselines").press("New baseline").submit({"Name": "Review 1"})
    document = {"Id of the document": "D1", "Revision": "A", "Where it is kept": "Archive"}
    result = {"SHA-256, in place of the file": "a" * 64, "Result, if it records one": "fail"}
    screen.open("item?id=T1").press("Record evidence").submit(document | result | {"Date of that result": date.today()})
    assert "verified failed" in screen.open("baselines?start=Review 1").text
    chain.add("Document", "D2", {"title": "Loose"})
    screen.open("findings?rule=orphan").press("Waive").submit({"Items": ["D2"], "Why this is acceptable": "Reference"})
    assert [(waiver.item, waiver.person) for waiver in chain.waivers()] == [("D2", "tester")]


def test_an_import_is_refused_if_it_would_no_longer_do_what_its_preview_showed(chain):
    screen = Screen(chain, "import")
    screen.app.file_uploader[0].set_value([("items.csv", b"id,kind,title\nR1,Requirement,From the file\n", "text/csv")])
    screen.run().fill({"Overwrite fields that were edited in the log since these files were last imported": True})
    assert "Verified → ↻ Stale" in screen.press("Show the effect on hazards").text
    screen.press("Import")
    chain._acting_as("Colleague").set("R1", {"title": "From a colleague"})
    assert "would not do what you saw" in screen.submit().text
    assert "From a colleague From the file" in screen.press("Cancel").text
    screen.press("Import").submit()
    assert chain.show("R1").item.title == "From the file"


def test_a_backup_is_restored_into_an_empty_log(chain, tmp_path):
    head = chain.backup("backup.jsonl").head
    with haztrace.open(tmp_path / "empty.db") as empty:
        screen = Screen(empty).press("Restore a backup")
        screen.app.file_uploader[0].set_value(
            ("../backup.jsonl", (tmp_path / "backup.jsonl").read_bytes(), "text/plain")
        )
        screen.submit()
        assert empty.verify().head == head


def test_every_form_of_the_example_opens_and_takes_an_empty_submission(example):
    example.set_roles("tester", "administrator", "safety authority")
    items = {item.kind: item.id for item in example.network().items if item.kind in ("System", "Test", "Exceedance")}
    pages = ["readiness?tab=Application conditions", "readiness?tab=Notices to the customer", "monitoring?tab=Cases"]
    pages += ["monitoring?tab=Feed back&event=CA-332", "fault-trees?tab=Allocated and verified", "register"]
    screen, opened = Screen(example), 0
    for address in [*pages, "item?id=ECN-2025-014", *(f"item?id={item}" for item in items.values())]:
        for label in set(screen.open(address).buttons) - {"Retire", "Approve", "Link", "Unlink"}:
            screen.open(address).press(label).submit()
            assert "hz-notice" in screen.html, label
            opened += 1
            if "Cancel" in screen.buttons:
                screen.press("Cancel")
    assert opened > 20
