from datetime import timedelta, timezone

import pytest

from tests.support import CHAIN, pairs

PASS = "T1 pass 2025-01-10"
pytestmark = pytest.mark.usefixtures("time")


@pytest.mark.parametrize(
    ("sketch", "runs", "verdict", "reasons"),
    [
        ("H1", [], "incomplete", {("hazard-without-mitigation", "H1")}),
        ("M1 MITIGATES H1", [], "incomplete", {("mitigation-without-requirement-or-test", "M1")}),
        ("R1 MITIGATES H1", [], "incomplete", {("requirement-unverified", "R1")}),
        (CHAIN, [], "incomplete", {("test-never-run", "T1")}),
        (CHAIN, [PASS], "verified", set()),
        (CHAIN, [PASS, "T1 skip 2025-02-01"], "incomplete", {("test-skipped", "T1")}),
        (CHAIN, ["T1 error 2025-02-01", PASS], "failed", {("test-failed", "T1")}),
        (CHAIN, [PASS, "T1 fail 2025-01-09"], "verified", set()),
        (CHAIN, ["T1 fail 2025-01-10", PASS], "failed", {("test-failed", "T1")}),
        (CHAIN, ["T1 fail 2025-01-10", "T1 pass 2025-01-10T15:00"], "failed", {("test-failed", "T1")}),
        (CHAIN, ["T1 fail 2025-01-10T09:00", "T1 pass 2025-01-10T15:00"], "verified", set()),
        (CHAIN, ["T1 fail 2025-01-10T09:00-08:00", "T1 pass 2025-01-10T15:00Z"], "failed", {("test-failed", "T1")}),
        (f"{CHAIN}; R2 REFINES R1", [PASS], "incomplete", {("requirement-unverified", "R2")}),
        (f"{CHAIN}; C1 CAUSES H1", [PASS], "verified", set()),
        (f"{CHAIN}; H2 CAUSES H1", [PASS], "incomplete", {("hazard-without-mitigation", "H2")}),
        ("C1 CAUSES H1; R1 MITIGATES C1; T1 VERIFIES R1", [PASS], "verified", set()),
        ("H2 CAUSES H1; R1 MITIGATES H2; T1 VERIFIES R1", [PASS], "verified", set()),
        (
            "C1 CAUSES H1; C2 CAUSES H1; R1 MITIGATES C1; T1 VERIFIES R1",
            [PASS],
            "incomplete",
            {("hazard-without-mitigation", "H1")},
        ),
        ("R1 MITIGATES H1; T1 RELATES_TO R1", [PASS], "incomplete", {("requirement-unverified", "R1")}),
        ("H2 CAUSES H1; H1 CAUSES H2", [], "incomplete", {("loop", "H1")}),
        (f"{CHAIN}; R1 REFINES R1", [PASS], "incomplete", {("loop", "R1")}),
        (
            f"{CHAIN}; M2 MITIGATES H1",
            ["T1 fail 2025-01-10"],
            "failed",
            {("test-failed", "T1"), ("mitigation-without-requirement-or-test", "M2")},
        ),
    ],
)
@pytest.mark.slow
def test_verdict_and_its_reasons(log, files, sketch, runs, verdict, reasons):
    log.import_files(*files.graph(sketch, *runs))
    trace = log.trace("H1")
    assert (trace.verdict, pairs(trace.reasons)) == (verdict, reasons)


def test_a_recorded_reason_stands_in_for_a_mitigation_but_hides_no_failure(log, files):
    log.import_files(*files.graph(f"{CHAIN}; H2", "T1 fail 2025-01-10"))
    for hazard in ("H1", "H2"):
        log.set(hazard, {"no_mitigation_reason": "Negligible"})
    assert [hazard.verdict for hazard in log.list("Hazard")] == ["failed", "verified"]
    log.set("H2", {"no_mitigation_reason": "  "})
    assert log.trace("H2").verdict == "incomplete"


@pytest.mark.parametrize("changed", ["T1", "R1", "R2", "E1", "E2", "E3", "E5", "U1", "U2", "E6"])
@pytest.mark.slow
def test_a_pass_goes_stale_when_anything_behind_it_changes(log, files, time, changed):
    beside = "T1 VERIFIES R2; E5 SATISFIES R2; E2 PART_OF E1; E1 PART_OF E3; U1 INSTANCE_OF E2; U2 INSTANCE_OF E6"
    log.import_files(*files.graph(f"{CHAIN}; {beside}", f"{PASS} U2"))
    log.set(changed, {"description": "Reworked"})
    log.review(changed)
    trace = log.trace("H1")
    assert (trace.verdict, pairs(trace.reasons)) == ("stale", {("test-stale", "T1")})
    time.advance(days=1)
    log.import_files(files.runs("T1 pass 2025-06-16 U2"))
    assert log.trace("H1").verdict == "verified"


def test_a_sibling_part_does_not_touch_the_evidence(log, files):
    log.import_files(*files.graph(f"{CHAIN}; E1 PART_OF E3; E4 PART_OF E3", PASS))
    log.set("E4", {"version": "2"})
    assert log.trace("H1").verdict == "verified"


def test_spacing_and_comments_are_not_changes_but_unknown_fields_are(log, files):
    log.import_files(*files.graph(CHAIN, PASS))
    log.set("R1", {"title": "Title  of\nR1", "comment": "Seen", "Notes": "x", "owner": "Signalling"})
    assert log.trace("H1").verdict == "verified"
    log.set("R1", {"Top speed": "60"})
    assert log.trace("H1").verdict == "stale"


def test_only_a_review_clears_a_suspect_link(log, files):
    tables = files.graph(CHAIN, PASS)
    log.import_files(*tables)
    log.set("M1", {"description": "Reworked"})
    log.check()
    log.import_files(*tables)
    log.link("M1", "MITIGATES", "H1")
    assert {link.type for link in log.trace("H1").links if link.suspect} == {"MITIGATES", "IMPLEMENTS"}
    log.review("M1", "H1")
    assert (log.trace("H1").verdict, pairs(log.check())) == ("stale", {("suspect-link", "M1")})
    log.review("M1")
    assert log.trace("H1").verdict == "verified"


def test_a_pass_on_the_day_of_a_change_counts_only_if_recorded_after_it(log, files, time):
    log.import_files(*files.graph(CHAIN, "T1 pass 2025-06-15"))
    log.set("T1", {"title": "Stricter"})
    log.review("T1")
    time.advance(hours=2)
    log.import_files(files.runs("T1 pass 2025-06-15", "T1 pass 2025-06-14", "T1 pass 2025-06-15T11:00"))
    assert log.trace("T1").verdict == "stale"
    log.import_files(files.runs("T1 pass 2025-06-15T13:00"))
    assert log.trace("T1").verdict == "verified"


def test_a_pass_of_today_imported_together_with_a_rewording_is_stale(log, files, time):
    """Nothing shows that the run used the new wording."""
    log.import_files(*files.graph(CHAIN))
    time.advance(hours=1)
    reworded = files.csv("items.csv", "id,kind,title", "T1,Test,Stricter")
    log.import_files(reworded, files.runs("T1 pass 2025-06-15"))
    log.review("T1")
    trace = log.trace("H1")
    assert (trace.verdict, pairs(trace.reasons)) == ("stale", {("test-stale", "T1")})


def test_a_time_without_a_zone_is_the_importers_own(log, files, time):
    time.time = time.time.astimezone(timezone(timedelta(hours=2)))  # 14:00 locally
    log.import_files(*files.graph(CHAIN))
    log.set("T1", {"title": "Stricter"})
    log.review("T1")
    time.advance(hours=3)
    log.import_files(files.runs("T1 pass 2025-06-15T13:30"))
    assert log.trace("T1").verdict == "stale"


def test_a_pass_dated_tomorrow_cannot_hide_a_later_failure(log, files):
    log.import_files(*files.graph(CHAIN, "T1 pass 2025-06-16"))
    log.import_files(files.runs("T1 fail 2025-06-15"))
    assert log.trace("H1").verdict == "failed"


def test_a_periodic_test_falls_due(log, files, time):
    log.import_files(*files.graph(CHAIN))
    log.set("T1", {"interval_days": 30})
    log.review("T1")
    log.import_files(files.runs("T1 pass 2025-06-15"))
    time.advance(days=29)
    assert log.trace("H1").verdict == "verified"
    time.advance(days=2)
    assert "due every 30 days" in log.trace("H1").reasons[0].message


def test_retired_evidence_counts_for_nothing_until_reinstated(log, files):
    log.import_files(*files.graph(CHAIN, PASS))
    log.retire("T1")
    assert pairs(log.trace("H1").reasons) == {("requirement-unverified", "R1")}
    assert (log.trace("T1").verdict, len(log.list("Test")), len(log.list("Test", retired=True))) == (None, 0, 1)
    log.reinstate("T1")
    assert log.trace("H1").verdict == "verified"


def test_a_pass_on_a_unit_at_the_old_version_does_not_clear_a_changed_design(log, files, time):
    log.import_files(*files.graph(f"{CHAIN}; U1 INSTANCE_OF E1; U2 INSTANCE_OF E1"))
    for item, version in (("U1", "2.1"), ("U2", "2.2"), ("E1", "2.2")):
        log.set(item, {"version": version})
    log.review("E1")
    time.advance(days=3)
    log.import_files(files.runs("T1 pass 2025-06-16 U1"))
    assert "U1 at version 2.1, but E1 is at 2.2" in log.trace("H1").reasons[0].message
    log.import_files(files.runs("T1 pass 2025-06-17 U2"))
    assert log.trace("H1").verdict == "verified"


@pytest.mark.parametrize(("ran", "days", "due"), [("1965-03-01", 30, ["1965-03-31"]), ("2025-01-10", 999_999, [])])
def test_a_periodic_test_may_be_due_long_ago_or_far_ahead(local, files, ran, days, due):
    """Windows' own calendar runs only from 1970 to 3000."""
    periodic = files.csv("periodic.csv", "id,kind,title,interval_days", f"T1,Test,Inspect,{days}")
    local.import_files(periodic, files.runs(f"T1 pass {ran}"))
    assert [row.due for row in local.overdue()] == due
