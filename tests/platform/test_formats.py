"""A log and a backup of every format version open whole."""

import json
import shutil
from pathlib import Path

import pytest

import haztrace
from haztrace.log.users import acting_as
from haztrace.platform.journal import FORMAT_VERSION

FIXTURES = Path(__file__).parents[1] / "fixtures"
# Closed hazards that later, stricter rules send back for review. A test below checks the reason.
UNSETTLED = {(2, "H1")}
each_version = pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))


def assert_is_fixture(log, version):
    expected = json.loads((FIXTURES / f"format-{version}.expected.json").read_text(encoding="utf-8"))
    assert (log.verify().ok, log.verify().head) == (True, expected["head"])
    found = log.network().to_json() | {"history": log.history().to_json()}
    for item in expected["items"]:
        if (version, item["id"]) in UNSETTLED:
            item["status"] = "pending"
            del item["needs_review"]
    for part in ("items", "links", "history"):
        assert all(old.items() <= new.items() for old, new in zip(expected[part], found[part], strict=True))


@each_version
def test_a_backup_restores(log, version):
    log.restore(FIXTURES / f"format-{version}.jsonl")
    assert_is_fixture(log, version)


@each_version
def test_a_file_opens_unchanged_and_can_be_added_to(tmp_path, version):
    original = FIXTURES / f"format-{version}.db"
    with haztrace.open(shutil.copy(original, tmp_path), user="fixture") as log:
        assert_is_fixture(log, version)
        assert Path(log.location).read_bytes() == original.read_bytes()
        assert log.set("H1", {"comment": "Later"}).written
        assert log.verify().ok


def test_the_records_of_format_2_keep_their_meaning(local):
    local.restore(FIXTURES / "format-2.jsonl")
    assert local.show("H1").item.residual_risk == "Low"
    assert local.roles_of("authority") == ("safety authority",)
    assert local.as_of("Fictional review").list("Change") == ()
    assert local.change("ECN-1").status == "assessed"
    assert [(case.hazard, str(case.report_due)) for case in local.cases()] == [("H2", "2025-02-16")]
    assert "E2" not in {finding.item for finding in local.check()}
    assert local.fta("H2").rate == pytest.approx(1e-9, rel=1e-4)
    with haztrace.open(local.location, user="manager") as manager:
        manager.approve_change("ECN-1")
        manager.implement_change("ECN-1")
    assert local.show("R2").item.title == "Fictional new requirement"  # from the file attached to the change


def test_an_old_approval_that_the_present_rules_unsettle_needs_review(log):
    log.restore(FIXTURES / "format-2.jsonl")
    sheet = log.sheet("H1")
    assert [step.action for step in sheet.steps if step.action in ("approved", "closed")] == [
        "approved",
        "approved",
        "closed",
    ]
    (reason,) = sheet.hazard.needs_review
    assert "stricter than when it was approved" in reason
    assert "precedence of M1" in reason
    listed = {hazard.id: hazard for hazard in log.list("Hazard")}
    assert sheet.hazard.status == listed["H1"].status == log.trace("H1").items[0].status == "pending"
    assert ("approval-lapsed", "H1") in {(blocker.rule, blocker.item) for blocker in log.readiness().blockers}

    acting_as(log, "fixture").set("M1", {"precedence": "design"})
    for approver in ("manager", "authority"):
        acting_as(log, approver).approve("H1")
    acting_as(log, "manager").close("H1")
    assert log.show("H1").item.status == "closed"


def test_the_records_of_format_3_keep_their_meaning(local):
    local.restore(FIXTURES / "format-3.jsonl")
    assert local.show("H1").item.status == "closed"
    assert [(code.code, code.match) for code in local.incident_codes()] == [("CREW", None), ("DOOR", "H2")]
    assert local.show("ACT-1").item.fields["due"] == "2025-01-31"
    assert "M3" not in {item.id for item in local.sheet("H2").mitigations}  # it is only proposed


def test_the_records_of_format_4_keep_their_meaning(local, time):
    time.advance(days=31)  # the log was written over the 30 days before
    local.restore(FIXTURES / "format-4.jsonl")
    readiness = local.readiness()
    assert (readiness.blockers, list(readiness.not_required)) == ((), [])  # so its opinion and approvals all hold
    assert local.argument().by_id()["G1"].state == "supported"
    assert [(one.number, one.signatures[-1].person) for one in local.issued_reports()] == [("FICTIONAL-1", "Sam")]
