"""Forgetting needs a signature, replacing is changing, and the log does not contradict its sources."""

import pytest

from tests.evidence.crossing import Crossing
from tests.evidence.support import case, junit, reqif, spec_object
from tests.support import refusal

FAILING = "T1 pass 01; add T2; link T2 VERIFIES R1; T2 fail 02"
DROPPED = "failed failure-dropped"
INHERITED = "stale pass-inherited"
STALE = "stale test-stale"
R2 = "add R2; link R2 IMPLEMENTS M1; link T1 VERIFIES R2"
M2 = "add M2; link M2 MITIGATES H1; link R1 IMPLEMENTS M2"
E2 = "add E2; link E2 SATISFIES R1"
pytestmark = pytest.mark.slow


@pytest.fixture
def crossing(log, files, time):
    return Crossing(log, files, time)


@pytest.mark.parametrize(
    ("steps", "state"),
    [
        ("T1 pass 01; T1 fail 02; retire-failure", DROPPED),
        ("T1 pass 01; T1 fail 02; unlink-failure RESULT_OF T1", DROPPED),
        ("T1 pass 01; T1 fail 02; retire-failure; T1 pass 03", "verified"),
        ("T1 fail 01; T1 pass 02; retire-failure", "verified"),
        ("T1 pass 01; T1 fail 02; retire-failure; waive failure-dropped T1", "verified"),
        ("T1 pass 01; T1 fail 03; retire-failure; waive failure-dropped T1; T1 fail 02; retire-failure", DROPPED),
        (f"{FAILING}; retire T2", DROPPED),
        (f"{FAILING}; T2 skip 03; retire T2", DROPPED),
        (f"{FAILING}; retire-failure; retire T2", DROPPED),
        (f"{FAILING}; retire T2; unlink T2 VERIFIES R1", DROPPED),
        (f"{FAILING}; retire T2; waive failure-dropped R1", "verified"),
        (f"{FAILING}; unlink T2 VERIFIES R1; T2 fail 03", f"{DROPPED} test-failed"),
        (f"{FAILING}; unlink T2 VERIFIES R1; T2 pass 03", "verified"),
        ("T1 pass 01; add T2; link T2 VERIFIES R1; unlink T2 VERIFIES R1; T2 fail 02", "verified test-failed"),
        (
            "T1 pass 01; add R2; add T2; link R2 IMPLEMENTS M1; link T2 VERIFIES R2; T2 fail 02; retire R2",
            f"{DROPPED} test-failed",
        ),
        (
            "T1 pass 01; add M2; add T2; link M2 MITIGATES H1; link T2 VERIFIES M2; T2 fail 02; retire T2; retire M2",
            DROPPED,
        ),
        ("T1 pass 01; set E1 version=3.0; retire E1", STALE),
        ("T1 pass 01; set E1 version=3.0; unlink E1 SATISFIES R1", STALE),
    ],
)
def test_a_failure_or_a_change_is_not_forgotten(crossing, steps, state):
    assert crossing.play(steps).state() == state


@pytest.mark.parametrize(
    ("steps", "state"),
    [
        (f"retire R1; {R2}", INHERITED),
        (f"{R2}; retire R1", INHERITED),
        (f"unlink R1 IMPLEMENTS M1; {R2}", INHERITED),
        (f"retire M1; {M2}", INHERITED),
        (f"{M2}; unlink M1 MITIGATES H1", INHERITED),
        (f"retire E1; {E2}", STALE),
        (f"{E2}; unlink E1 SATISFIES R1", STALE),
        ("add E2; add E3; link E2 PART_OF E1; retire E2; link E3 PART_OF E1", STALE),
    ],
)
def test_a_replacement_inherits_no_pass(crossing, steps, state):
    assert crossing.play(f"T1 pass 01; {steps}").state() == state
    assert crossing.play("T1 pass 02").state() == state
    assert crossing.play("T1 pass now").state() == "verified"


@pytest.mark.parametrize(
    ("steps", "state"),
    [
        (R2, "verified"),
        (f"{M2}; {E2}", "verified"),
        (f"{R2}; retire R2", "verified"),
        ("unlink T1 VERIFIES R1; link T1 VERIFIES R1", "verified"),
        ("retire R1; reinstate R1", "verified"),
        ("add T2; T2 pass 02; retire T1; link T2 VERIFIES R1", INHERITED),
        ("retire T1; add T2; link T2 VERIFIES R1; T2 pass 02", "verified"),
        (f"U1 E1 version=2.0; unlink E1 SATISFIES R1; {E2}; T1 pass now U1", f"{STALE} variant-untested"),
    ],
)
def test_linking_old_records_is_no_change_unless_they_replace_something(crossing, steps, state):
    assert crossing.play(f"T1 pass 01; {steps}").state() == state


def test_only_the_safety_authority_accepts_a_dropped_failure(crossing, time):
    log = crossing.play(f"{FAILING}; retire T2").log
    assert "failure-dropped" in {blocker.rule for blocker in log.readiness().blockers}
    log.waive("failure-dropped", "R1", why="The rig was faulty", until="2025-06-20")
    assert [waiver.rule for waiver in log.readiness().waived] == ["failure-dropped"]
    assert crossing.state() == "verified"
    time.advance(days=6)
    assert crossing.state() == DROPPED
    log.set_roles("Authority", "safety authority", "administrator")
    assert "may not waive" in refusal(log.waive, "failure-dropped", "R1", why="It does not matter")


def test_a_failing_case_that_leaves_its_suite_is_still_a_failure(crossing, files):
    log = crossing.play("retire T1").log
    log.import_files(junit(files, case("test_r1_normal"), case("test_r1_low_battery", "fail")))
    log.import_files(junit(files, case("test_r1_normal"), at="2025-03-02T10:00:00"), retire_absent=True)
    assert crossing.state() == DROPPED
    assert "low_battery" in log.trace("H1").reasons[0].message


@pytest.mark.parametrize("in_order", [True, False])
@pytest.mark.parametrize(
    "aborted",
    [
        '<testsuite name="suite" tests="0" errors="1" {}/>',
        '<testsuite name="suite" {}><error message="No power"/></testsuite>',
        '<testsuite name="suite" tests="4" {}/>',
        '<testsuites errors="1" {}/>',
        '<testsuite name="suite" {}><testcase classname="pytest" name="internal"><error/></testcase></testsuite>',
        '<testsuites {}><testsuite name="suite" errors="1"/><testsuite name="b">'
        + case("x")
        + "</testsuite></testsuites>",
    ],
)
def test_a_suite_that_aborts_leaves_no_trusted_pass(local, files, time, aborted, in_order):
    crossing = Crossing(local, files, time)
    reports = [
        lambda: junit(files, case("test_t1"), case("x")),
        lambda: files.csv("junit.xml", aborted.format('timestamp="2025-03-02T10:00:00"')),
    ]
    for report in reports if in_order else reversed(reports):
        local.import_files(report(), retire_absent=True)
    assert local.trace("H1").verdict == "stale"
    local.import_files(junit(files, case("test_t1"), case("x"), at="2025-03-03T10:00:00"), retire_absent=True)
    assert crossing.state().startswith("verified")


@pytest.mark.parametrize(
    ("field", "value", "is_withdrawn"),
    [
        ("status", "Deleted", True),
        ("Status", "REJECTED (duplicate of R7)", True),
        ("Requirement Status", "Obsolete", True),
        ("State", "NotImplemented", True),
        ("Implementation status", "not yet implemented", True),
        ("Implemented?", "No", True),
        ("Status", "Gelöscht", True),
        ("status", "Implemented", False),
        ("status", "Not rejected", False),
        ("Signal state", "Cancelled", False),
        ("comment", "Deleted", False),
    ],
)
def test_a_status_that_withdraws_an_item_bars_service(local, files, field, value, is_withdrawn):
    local.import_files(files.csv("export.csv", f"id,kind,title,{field}", f"R1,Requirement,Lower the barriers,{value}"))
    assert ("source-withdrawn" in {blocker.rule for blocker in local.readiness().blockers}) == is_withdrawn
    local.retire("R1")
    assert not local.check()


@pytest.mark.parametrize("attribute", ["Status", "ForeignState", "Object Status"])
def test_so_does_a_status_in_reqif(local, files, attribute):
    local.import_files(
        reqif(files, spec_object("o1", ForeignID="R1", Text="Lower the barriers", **{attribute: "Rejected"}))
    )
    assert "source-withdrawn" in {blocker.rule for blocker in local.readiness().blockers}


def test_a_cause_with_no_mitigation_is_always_a_finding(crossing):
    assert crossing.play("T1 pass 01; add C1; link C1 CAUSES H1").state() == "verified cause-not-addressed"
    assert crossing.play("link M1 MITIGATES C1").state() == "verified"
