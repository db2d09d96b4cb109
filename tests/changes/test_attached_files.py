import pytest

import haztrace
from tests.changes.support import JUDGEMENTS, approve, fleet
from tests.support import Cli, pairs, refusal

ITEMS = ("id,kind,title", "R1,Requirement,Stricter", "R2,Requirement,Title  of R2", "R3,Requirement,New", "T3,Test,New")
LINKS = ("from,type,to", "R3,REFINES,R1", "T3,VERIFIES,R3")


@pytest.fixture
def revised(files):
    return files.csv("items-b.csv", *ITEMS), files.csv("links-b.csv", *LINKS)


@pytest.fixture
def attached(local, files, time, revised):
    fleet(local, files)
    local.propose_change("X1", "Issue B", change_type="specification change")
    local.attach_to_change("X1", *revised)
    return local


def test_revised_files_are_judged_with_the_change_and_imported_by_it(log, files, time, revised):
    fleet(log, files)
    log.propose_change("X1", "Issue B", edits={"U1": {"version": "2"}})
    log.attach_to_change("X1", *revised)
    for file in revised:
        file.unlink()
    impact = log.impact("X1")
    assert (impact.changed, impact.hazards, impact.stale_tests) == (("R1", "U1"), ("H1",), ("T1",))
    assert log.what_if("X1").added == ("R3", "T3") and log.trace("H1").verdict == "verified"
    approve(log, "X1")
    entry = log.implement_change("X1").entry
    written = {event.item for event in log.history() if event.entry == entry}
    assert written >= {"R1", "R2", "R3", "T3", "U1"}
    assert {link.to_json()["from"] for link in log.network().links if link.suspect} == {
        link.from_id for link in impact.suspect_links
    }
    log.review_change("X1")
    time.advance(days=1)
    log.import_files(files.runs("T1 pass 2025-06-16 U1"))
    assert "T3 has never been run" in refusal(log.verify_change, "X1")
    log.import_files(files.runs("T3 pass 2025-06-16"))
    log.verify_change("X1")
    assert log.trace("H1").verdict == "verified" and log.verify().ok


def test_the_next_issue_of_the_file_follows_on(attached, files, revised):
    approve(attached, "X1")
    attached.implement_change("X1")
    assert not attached.import_files(*revised).changed
    report = attached.import_files(files.csv("items-b.csv", *(row.replace("Stricter", "Issue C") for row in ITEMS)))
    assert report.changed == {"Requirement": 1}


def test_an_approval_binds_to_the_files(attached, files):
    approve(attached, "X1")
    other = files.csv("items-c.csv", "id,kind,title", "R2,Requirement,Other")
    assert "This replaces items-b.csv" in " ".join(attached.attach_to_change("X1", other).warnings)
    change = attached.change("X1")
    assert (change.status, change.targets, change.files) == ("proposed", ("R2",), ("items-c.csv",))
    assert "Drop the file" in refusal(attached.amend_change, "X1", drop="R2")
    attached.unlink("X1", "CHANGES", "R2")
    assert attached.impact("X1").hazards == ("H2",)
    attached.amend_change("X1", drop="items-c.csv")
    assert "no target" in refusal(attached.assess_change, "X1", JUDGEMENTS, significant=False)


@pytest.mark.parametrize(
    "move",
    [
        lambda log: log.set("R1", {"title": "A colleague's wording"}),
        lambda log: log.add("Test", "T3", {"title": "A colleague's test"}),
        lambda log: log.retire("R2"),
    ],
)
def test_later_work_is_never_overwritten(attached, move):
    approve(attached, "X1")
    move(attached)
    assert "Attach it again" in refusal(attached.implement_change, "X1")
    assert ("change-overtaken", "X1") in pairs(attached.check())


def test_a_file_and_an_edit_cannot_both_set_a_field(attached):
    attached.amend_change("X1", edits={"R1": {"title": "Laxer"}})
    assert "A file sets the title of R1 too" in refusal(attached.what_if, "X1")
    attached.amend_change("X1", drop="R1")
    assert attached.what_if("X1").stale_tests == ("T1",)


def test_a_new_hazard_rules_out_an_abbreviated_assessment(attached, files):
    attached.attach_to_change("X1", files.csv("more.csv", "id,kind,title", "H3,Hazard,New"))
    comparison = attached.significance("X1", new_hazards=False, exposure=1).comparison
    assert (comparison.abbreviated_allowed, comparison.new_hazards) == (False, ("H3",))
    assert "also brings H3 into the log" in attached.impact("X1").warnings[0]


def test_a_new_link_lapses_the_approval_that_the_analysis_said(attached, files):
    attached.set("H2", {"residual_severity": "III", "residual_frequency": "F"})
    attached.set_roles("manager", "development manager")
    attached.approve("H2")
    attached.attach_to_change("X1", files.csv("more.csv", "from,type,to", "E1,SATISFIES,R2"))
    assert [row.hazard for row in attached.impact("X1").lapsing_approvals] == ["H2"]
    approve(attached, "X1")
    assert "The approval of H2 has lapsed" in attached.implement_change("X1").warnings[0]


def test_a_target_that_is_named_as_well_goes_stale(attached, files):
    attached.attach_to_change("X1", files.csv("more.csv", "from,type,to", "E1,SATISFIES,R2"))
    assert not attached.impact("X1").stale_tests
    attached.amend_change("X1", targets="R2")
    assert attached.impact("X1").stale_tests == ("T2",)


def test_what_cannot_be_attached(attached, files):
    assert "no change can hold a TestRun" in refusal(attached.attach_to_change, "X1", files.runs("T1 fail 2025-06-15"))
    same = files.csv("same.csv", "id,kind,title", "R1,Requirement,Title of R1")
    assert "would change nothing" in refusal(attached.attach_to_change, "X1", same)
    attached.set_roles("reader", "viewer")
    with haztrace.open(attached.location, user="reader") as reader:
        assert "may not" in refusal(reader.attach_to_change, "X1", same)


def test_the_command_retires_what_a_worksheet_drops(local, files, time):
    header = "Hazard ID,Hazard,Cause,Mitigation"
    rows = ("H1,Doors open in motion,Relay welded,Speed interlock", "H2,Overspeed,Wheel slip,Radar")
    local.import_files(files.csv("log.csv", header, *rows))
    local.set_roles("tester", "administrator", "safety authority")
    cli = Cli(local.location)
    cli("change", "propose", "X1", "--title", "Issue B")
    cli("change", "attach", "X1", files.csv("log.csv", header, rows[0]), "--retire-absent")
    assert "Attached: log.csv" in cli("change", "show", "X1").stdout and cli.json("impact", "X1")["hazards"] == ["H2"]
    approve(local, "X1")
    cli("change", "implement", "X1")
    cli("change", "verify", "X1")
    assert [hazard.id for hazard in local.list("Hazard")] == ["H1"]
