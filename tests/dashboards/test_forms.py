"""What the forms write, and what they refuse."""

import pytest

import haztrace
from haztrace.dashboards.menu import MENU
from haztrace.log.browser import Browser
from haztrace.platform import clock
from tests.dashboards.support import AUTHORITY, MANAGER, Screen, name_the_team
from tests.support import CHAIN


@pytest.mark.slow
def test_a_newcomer_starts_a_log_and_enters_a_hazard(local):
    screen = Screen(local).press("Start the log").submit({"Risk matrix": "arema"})
    screen.press("Enter a hazard by hand").submit({"Id": "H-1"})
    assert "Fill in: Title" in screen.text
    screen.submit({"Title": "Doors open at speed", "Severity": "1", "Frequency": "C"})
    assert local.show("H-1").item.initial_risk == "Unacceptable"


@pytest.mark.slow
def test_a_bad_value_keeps_the_form_open(chain):
    head, screen = Browser(chain).head(), Screen(chain, "item?id=H1").press("Edit")
    assert "is not a number above zero" in screen.submit({"Threshold (per hour)": "often"}).text
    assert Browser(chain).head() == head
    screen.submit({"Threshold (per hour)": "1e-9"})
    assert chain.show("H1").item.fields["threshold"] == 1e-9


@pytest.mark.slow
def test_a_form_names_all_its_problems_at_once_by_their_labels(chain):
    screen = Screen(chain, "hazards").press("New hazard")
    text = screen.submit({"Threshold (per hour)": "often", "Least MTTHE (hours)": "long"}).text
    for problem in ("Fill in: Title", "Threshold (per hour): 'often'", "Least MTTHE (hours): 'long'"):
        assert problem in text


@pytest.mark.slow
def test_a_new_item_needs_no_id(chain):
    screen = Screen(chain, "hazards").press("New hazard").submit({"Title": "Doors open at speed"})
    assert chain.show("H2").item.title == "Doors open at speed"
    assert "Edit" in screen.buttons
    screen.open("changes").press("New change").submit({"Title": "New firmware", "Items that change": ["E1"]})
    assert [change.id for change in chain.changes()] == ["ECN-1"]


@pytest.mark.slow
def test_a_form_is_left_behind_with_its_page(chain):
    screen = Screen(chain, "item?id=R1").press("Edit")
    assert "Cancel" in screen.run().buttons
    assert "Cancel" not in screen.open("item?id=T1").buttons
    assert "Cancel" not in screen.open("item?id=R1").buttons


@pytest.mark.slow
def test_linking_unlinking_and_retiring(chain):
    chain.add("Cause", "C1", {"title": "A cause"})
    screen = Screen(chain, "item?id=H1").press("Link").submit({"Relation": "caused by", "Other item": "C1"})
    assert [(link.type, link.to_id) for link in chain.show("C1").links] == [("CAUSES", "H1")]
    screen.press("Unlink").submit({"Link": "C1 causes H1"})
    assert not chain.show("C1").links
    assert screen.open("item?id=C1").press("Retire").submit().text.count("Fill in: Reason") == 1
    assert screen.submit({"Reason, for the history": "Entered twice"}).buttons == ["Reinstate"]


@pytest.mark.slow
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


@pytest.mark.slow
def test_a_viewer_is_offered_no_form_and_a_form_left_open_writes_nothing(chain):
    name_the_team(chain)
    chain.set("R1", {"title": "Changed"})
    chain.propose_change("ECN-1", "A change", targets=["E1"])
    viewer, offered = Screen(chain, user="Viewer"), set()
    for address in [*(entry.path for entries in MENU.values() for entry in entries), "item?id=H1", "item?id=ECN-1"]:
        offered |= {button.label for button in viewer.open(address).app.button if not button.key.startswith("write")}
    assert offered == {"Run", "Add a token"}  # the token of a viewer can only read, and is not kept in the log
    engineer = Screen(chain, "item?id=R1", "Engineer").press("Edit")
    chain.set_roles("Engineer", "viewer")
    assert "may not change the log" in engineer.submit({"Title": "Too late"}).text


@pytest.mark.slow
def test_a_change_goes_from_proposal_to_implementation(chain):
    name_the_team(chain)
    entered = {"Id": "ECN-1", "Title": "New firmware", "Items that change": ["E1"]}
    edit = {"Field to change in each item": "version", "Its new value": "2.0"}
    Screen(chain, "changes").press("New change").submit(entered | edit)
    screen = Screen(chain, "item?id=ECN-1&tab=Before and after")
    assert "Verified → ↻ Stale" in screen.text
    criteria = ("Failure consequence", "Novelty", "Complexity", "Monitoring", "Reversibility", "Additionality")
    screen.press("Assess").submit(dict.fromkeys(criteria, "Low") | {"Is the change significant?": "no"})
    assert "Approve" not in screen.buttons
    manager = Screen(chain, "item?id=ECN-1", MANAGER).press("Approve")
    assert "E1 Version: empty → 2.0" in manager.text
    manager.submit().press("Implement").submit()
    assert (chain.change("ECN-1").status, chain.show("E1").item.fields["version"]) == ("implemented", "2.0")
    assert "cannot be verified" in screen.run().press("Verify").submit().text


@pytest.mark.slow
def test_an_occurrence_is_recorded_classified_and_its_case_reported(chain):
    screen = Screen(chain, "monitoring?tab=To classify").press("Record an occurrence")
    screen.submit({"Date": "2025-03-01", "Discovered, if later": "2025-03", "What happened": "A door opened"})
    assert not chain.cases()
    screen.submit({"Discovered, if later": ""})
    assert "report due 2025-03-16" in screen.text
    screen.press("Open a new hazard").submit({"Id of the new hazard": "H2", "Title": "Door opens"})
    (case,) = chain.cases()
    screen.open(f"item?id={case.id}").press("Report sent").submit({"Its reference": "Letter 1"})
    assert (chain.case(case.id).status, chain.unclassified()) == ("reported", ())


@pytest.mark.slow
def test_evidence_baselines_waivers_and_roles(chain):
    screen = Screen(chain, "people").press("Give roles").submit({"Roles": ["administrator", "safety authority"]})
    screen.open("baselines").press("New baseline").submit({"Name": "Review 1"})
    document = {"Id of the document": "D1", "Revision": "A", "Where it is kept": "Archive"}
    result = {"SHA-256, in place of the file": "a" * 64, "Result, if it records one": "fail"}
    result["Date of that result"] = clock.now().date().isoformat()
    screen.open("item?id=T1").press("Record evidence").submit(document | result)
    assert "verified failed" in screen.open("baselines?start=Review 1").text
    chain.add("Document", "D2", {"title": "Loose"})
    screen.open("findings?rule=orphan").press("Waive").submit({"Items": ["D2"], "Why this is acceptable": "Reference"})
    assert [(waiver.item, waiver.person) for waiver in chain.waivers()] == [("D2", "tester")]


@pytest.mark.slow
def test_a_backup_is_restored_into_an_empty_log(chain, tmp_path):
    head = chain.backup("backup.jsonl").head
    with haztrace.open(tmp_path / "empty.db") as empty:
        screen = Screen(empty).press("Restore a backup")
        screen.app.file_uploader[0].set_value(
            ("../backup.jsonl", (tmp_path / "backup.jsonl").read_bytes(), "text/plain")
        )
        screen.submit()
        assert empty.verify().head == head


@pytest.mark.slow
def test_every_form_of_the_example_opens_and_takes_an_empty_submission(example):
    example.set_roles("tester", "administrator", "safety authority")
    items = {item.kind: item.id for item in example.network().items if item.kind in ("System", "Test", "Exceedance")}
    pages = ["readiness?tab=Application conditions", "readiness?tab=Notices to the customer", "monitoring?tab=Cases"]
    pages += ["monitoring?tab=Feed back&event=CA-332", "fault-trees?tab=Allocated and verified", "register"]
    screen, opened = Screen(example), 0
    for address in [*pages, "item?id=ECN-2025-014", *(f"item?id={item}" for item in items.values())]:
        for label in [label for label in screen.open(address).buttons if label not in ("Retire", "Approve")]:
            screen.open(address).press(label).submit()
            assert "hz-notice" in screen.html, label
            opened += 1
            if "Cancel" in screen.buttons:
                screen.press("Cancel")
    assert opened > 20


@pytest.mark.slow
def test_a_form_that_replaces_a_setting_starts_from_it(chain):
    name_the_team(chain)
    chain.set_deadlines(roll_over=True, holidays=["2025-05-01"])
    chain.set_factor("train miles", 0.02)
    screen = Screen(chain, "people").press("Give roles").fill({"Name": MANAGER})
    assert "nothing was written" in screen.submit().text
    assert "nothing was written" in screen.open("monitoring?tab=Cases").press("Rule for deadlines").submit().text
    assert "train miles: 0.02 hours" in screen.press("Convert a unit").text


@pytest.mark.slow
def test_what_readiness_asks_for_can_be_done_without_a_terminal(local, files):
    def remedies():
        return [screen.open(f"readiness?tab={tab}").text for tab in ("Blockers", "Advice")]

    local.init("arema")
    local.import_files(*files.graph(CHAIN))
    local.add("System", "S1", {"title": "A line"})
    local.link("H1", "ARISES_IN", "S1")
    local.set("M1", {"precedence": "procedure"})
    screen = Screen(local)
    asked = " ".join(remedies())
    assert "“Record agreement”" in asked and "“Record an identification”" in asked
    assert "`" not in asked
    letter = {"Organisation": "The railway", "Reference of the letter or minutes": "Letter 1"}
    screen.open("item?id=M1").press("Record agreement").submit(letter)
    for method in ("fault tree", "checklist", "brainstorming"):
        session = {"Id": method, "Method": method, "Who took part": ["Driver"], "Hazards that it found": ["H1"]}
        screen.open("item?id=S1").press("Record an identification").submit(session)
    asked = " ".join(remedies())
    assert "Record agreement" not in asked and "Record an identification" not in asked


@pytest.mark.slow
def test_an_import_says_what_it_set_off(chain):
    screen = Screen(chain, "import")
    table = b"id,hazard,date,description\nO1,,2025-03-01,A door opened\n"
    screen.app.file_uploader[0].set_value([("occurrences.csv", table, "text/csv")])
    assert "An exceedance is now open" in screen.run().press("Import").submit().text


@pytest.mark.slow
def test_a_revised_file_is_attached_to_a_change_and_dropped(chain):
    chain.propose_change("ECN-1", "Revision B")
    screen = Screen(chain, "import")
    screen.app.file_uploader[0].set_value([("b.csv", b"id,kind,title\nR2,Requirement,A new one\n", "text/csv")])
    assert "Attached files b.csv" in screen.run().press("Attach to a change").submit({"Change": "ECN-1"}).text
    assert not Browser(chain).judged(["R2"])
    screen.press("Amend").submit({"Targets or files to remove, with their edits": ["b.csv"]})
    assert chain.change("ECN-1").files == ()


@pytest.mark.slow
def test_a_long_list_says_where_it_stops_and_link_searches_past_it(chain, files):
    chain.import_files(files.csv("causes.csv", "id,kind,title", *(f"C{n},Cause,Fault {n}" for n in range(2001))))
    screen = Screen(chain, "item?id=H1").press("Link").fill({"Relation": "caused by"})
    assert "This list stops at 2,000 items." in screen.text
    screen.fill({"Search the whole log for the other item": "fault 2000"})
    assert "This list stops" not in screen.text
    assert [box.options for box in screen.app.selectbox if "Other item" in box.label] == [["C2000  Fault 2000"]]
