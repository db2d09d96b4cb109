import pytest

import haztrace
from tests.hazards.support import by, close, prepare, staff, status
from tests.support import CHAIN, pairs, refusal

pytestmark = pytest.mark.usefixtures("time")


def test_from_open_to_closed_and_back(log, files):
    prepare(log, files)
    eve, dana = by(log, "eve"), by(log, "Dana Manager")
    assert status(log) == "open"
    dana.assign("H1", "EVE")
    assert (status(log), log.sheet("H1").accepted, log.show("H1").item.fields["assignee"]) == ("assigned", False, "Eve")
    assert [task.task for task in eve.waiting_for()] == ["Accept or decline it"]
    assert "has not accepted" in refusal(eve.submit, "H1")
    assert "Only its assignee" in refusal(dana.accept, "H1")
    eve.accept("H1")
    eve.submit("H1")
    assert status(log) == "pending"
    assert {"approve", "reject"} <= set(dana.next_steps("H1")) - set(eve.next_steps("H1"))
    dana.reject("H1", why="The test does not cover reversing")
    assert status(log) == "assigned"
    eve.submit("H1")
    eve.control("H1", reference="Release 2")
    assert status(log) == "controlled"
    close(log)
    assert status(log) == "closed"
    assert not log.close("H1").written
    eve.reopen("H1", why="New information")
    assert (status(log), log.sheet("H1").approvals) == ("assigned", ())
    statuses = [change.new for change in log.changelog("H1") if change.field == "status"]
    assert statuses == ["open", "assigned", "pending", "assigned", "pending", "controlled", "closed", "assigned"]
    eve.decline("H1", why="Leaving the project")
    assert (status(log), log.next_steps("H1", "Vic")) == ("open", ())
    assert log.verify().ok


def test_someone_alone_can_do_all_but_approve(local, files):
    local.import_files(*files.graph(CHAIN, "T1 pass 2025-06-01"))
    assert not local.check()
    local.assign("H1", "tester")
    local.submit("H1")
    local.control("H1", reference="Release 1")
    local.comment("H1", "Ready")
    local.baseline("First")
    local.waive("acceptance-principle-missing", "H1", why="Agreed with the assessor")
    assert status(local) == "controlled"
    assert "haztrace people set" in refusal(local.approve, "H1")


def test_a_refusal_lists_everything_missing(cli, files):
    cli("import", *files.graph(CHAIN, "T1 fail 2025-06-01"))
    said = cli("close", "H1", code=2).stderr
    for missing in ("no residual risk", "T1 failed", "development manager has not", "safety authority has not"):
        assert missing in said


def test_the_two_approvers_are_two_people(local, files):
    prepare(local, files)
    local.set_roles("dana  manager", "development manager", "safety authority")
    assert "--role" in refusal(by(local, "Dana Manager").approve, "H1")
    by(local, "Dana Manager").approve("H1", role="safety-authority")
    assert "must be someone else" in refusal(by(local, " DANAMANAGER").approve, "H1")
    assert refusal(local.close, "H1") == "The development manager has not approved H1."


def test_nobody_signs_for_what_they_have_not_seen(log, files):
    prepare(log, files)
    seen = log.sheet("H1").at_entry
    log.comment("H1", "No change of substance")
    by(log, "Dana Manager").approve("H1", based_on=seen)
    log.set("H1", {"residual_frequency": "F"})
    with pytest.raises(haztrace.ConflictError, match="residual_frequency of Hazard H1 changed"):
        by(log, "Sam Authority").approve("H1", based_on=seen)


def test_a_reason_stands_in_for_evidence(local, files):
    prepare(local, files, "H1", runs=())
    assert "no mitigation" in refusal(by(local, "Dana Manager").approve, "H1")
    local.set("H1", {"no_mitigation_reason": "The crossing was removed"})
    assert "its frequency falls from C to E" in refusal(by(local, "Dana Manager").approve, "H1")
    local.set("H1", {"frequency": "E"})
    close(local)
    assert status(local) == "closed"


@pytest.mark.parametrize(
    ("item", "fields", "complaint"),
    [
        ("H1", {"residual_frequency": "C"}, "never accepted"),
        ("H1", {"residual_frequency": "D"}, "explicit agreement"),
        ("H1", {"risk_threshold": "IV-E"}, "above its threshold of Negligible"),
        ("H1", {"risk_threshold": "low"}, "no class or cell"),
        ("H1", {"mtthe": "1e9"}, "above its threshold of 1e-09"),
        ("M1", {"precedence": "Warning"}, "relies on a warning"),
    ],
)
@pytest.mark.slow
def test_what_stops_an_approval(local, files, item, fields, complaint):
    prepare(local, files)
    local.set(item, fields)
    assert complaint in refusal(by(local, "Dana Manager").approve, "H1")


def test_a_hazard_that_arrives_closed_is_unresolved(local, files):
    local.import_files(files.csv("old.csv", "id,kind,title,severity,Status", "H1,Hazard,Fictional,I,Closed"))
    assert (status(local), local.show("H1").item.fields["stated_status"]) == ("open", "Closed")
    assert "states it as 'Closed'" in local.readiness().blockers[0].message


def test_a_transfer_is_controlled_once_evaluated_and_agreed_by_all(log, files):
    prepare(log, files)
    sam = by(log, "Sam Authority")
    log.offer_transfer("H1", "Highways", concerned="Railway")
    assert "has not evaluated" in refusal(sam.agree_transfer, "H1", "Highways", reference="Minute 1")
    log.evaluate_transfer("H1", reference="Report 1")
    sam.agree_transfer("H1", "highways", reference="Minute 1")
    assert (status(log), pairs(log.check())) == ("open", {("transfer-unfinished", "H1")})
    assert "agreement of Railway" in refusal(sam.approve, "H1")
    sam.agree_transfer("H1", "Railway", reference="Minute 2")
    assert (status(log), log.show("H1").item.fields["organisation"]) == ("controlled", "Highways")
    log.set("H1", {"title": "Something else"})
    assert (status(log), log.sheet("H1").transfer.evaluated) == ("open", False)
    log.withdraw_transfer("H1", why="Ours after all")
    assert log.sheet("H1").transfer is None


def test_the_sheet_gathers_what_is_live(log, files):
    sketch = "H1 ARISES_IN S2; S2 PART_OF S1; C1 CAUSES H1; M1 MITIGATES C1; M2 MITIGATES H1; M3 MITIGATES H1"
    log.import_files(*files.graph(f"{sketch}; D1 SUPPORTS M1; H1 LEADS_TO A1"))
    log.set("M2", {"precedence": "design"})
    log.retire("M3")
    log.record_identification("W1", "brainstorm", attendees=["Driver"], hazards="H1")
    sheet = log.sheet("H1")
    parts = (sheet.systems, sheet.causes, sheet.mitigations, sheet.documents, sheet.consequences, sheet.identifications)
    assert [" ".join(item.id for item in part) for part in parts] == ["S1 S2", "C1", "M2 M1", "D1", "A1", "W1"]
    assert sheet.opened == "2025-06-15"
    log.retire("H1")
    assert log.sheet("H1").missing[0] == "H1 is retired."


def test_the_change_log_names_the_assignee_of_the_time(log, files, time):
    log.import_files(*files.graph("H1; H2"))
    staff(log)
    log.assign("H1", "Eve")
    by(log, "Eve").set("H1", {"title": "Reworded"}, why="Clearer")
    log.assign("H1", "Dana Manager")
    time.advance(days=1)
    log.retire("H2")
    (change,) = (change for change in log.changelog() if change.why == "Clearer")
    assert change.date.startswith("2025-06-15")
    assert (change.hazard, change.assignee, change.who) == ("H1", "Eve", "Eve")
    assert (change.old, change.new) == ("Title of H1", "Reworded")
    assert [(tally.date, tally.unresolved) for tally in log.progress()] == [("2025-06-15", 2), ("2025-06-16", 1)]
