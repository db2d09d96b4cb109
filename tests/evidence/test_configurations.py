"""Evidence is about a configuration: a unit, at the versions that the register gives for the day of the run."""

import pytest

from haztrace.queries.snapshots import whole_log
from haztrace.queries.traversal import Traversal
from tests.evidence.crossing import Crossing
from tests.evidence.support import case, junit

TWO = "U1 E1 version=2.0; U2 E1 version=2.0"
FAILED = "failed test-failed"
STALE = "stale test-stale"
UNTESTED = "verified version-untested"
REGISTER = "Unit,Component,Software version,Location,Installed"
pytestmark = pytest.mark.slow


@pytest.fixture
def crossing(log, files, time):
    return Crossing(log, files, time)


@pytest.mark.parametrize(
    ("steps", "state"),
    [
        # When a failure stands.
        (f"{TWO}; T1 fail 01 U1; T1 pass 02 U2", FAILED),
        (f"{TWO}; T1 fail 01 U1; T1 pass 02", FAILED),
        (f"{TWO}; T1 fail 01 U1; T1 skip 02 U1; T1 pass 03 U2", FAILED),
        (f"{TWO}; T1 fail 01 U1 U2; T1 pass 02 U2", FAILED),
        (f"{TWO}; T1 fail 01 U1; T1 pass 02 U2; retire U1", FAILED),
        (f"{TWO}; T1 fail 01 U1; unlink-failure RAN_ON U1; T1 pass 02 U2", FAILED),
        ("U1 E1 version=1.0; T1 fail 01; T1 pass 02 U1", FAILED),
        ("U1 E1 version=2.0; T1 fail 01 U1; set U1 version=1.0; T1 pass now U1", FAILED),
        ("U1 E1 version=1.0; U2 E1 version=2.0; T1 fail 01 U1; T1 pass 02 U2", f"{FAILED} version-untested"),
        ("U1 E1; U2 E1 version=2.0; T1 fail 01 U1; retire U1; T1 pass 02 U2", FAILED),
        # How it ends.
        (f"{TWO}; T1 fail 01 U1; T1 pass 02 U1 U2", "verified"),
        (f"{TWO}; T1 fail 01; T1 pass 02 U2", "verified"),
        ("U1 E1 version=1.0; T1 fail 01 U1; set U1 version=2.0; T1 pass now U1", "verified"),
        ("U1 E1 version=1.0; U2 E1 version=2.0; T1 pass 01 U2; T1 fail 02 U1; retire U1", "verified"),
        ("U1 E1 version=1.0; T1 pass 01; T1 fail 02 U1; set U1 removed=2025-04-01", "verified"),
        ("U1 E1 version=1.0; T1 fail 01 U1; retire U1", "incomplete test-never-run"),
        (f"{TWO}; T1 fail 01 U1; T1 pass 02 U2; retire-failure; waive failure-dropped T1", "verified"),
        # Which version a pass is of.
        ("U1 E1 version=1.0; T1 pass 01 U1", STALE),
        ("U1 E1 version=1.0; T1 pass 01 U1; retire U1", STALE),
        ("U1 E1 version=1.0; T1 pass 01 U1; unlink U1 INSTANCE_OF E1", STALE),
        ("U1 E1 version=V2.0; T1 pass 01 U1; retire U1", "verified"),
        ("set E1 hardware_version=B; U1 E1 version=2.0 hardware_version=A; T1 pass now U1", STALE),
        ("U1 E1 version=2.0; T1 pass 01 U1; set U1 description=Rewired; retire U1", STALE),
        (f"{TWO}; T1 pass 01 U1; T1 skip 02 U2; T1 pass 03 U1", "verified"),
        # What is in service.
        ("U1 E1 version=2.0; U2 E1 version=1.0; T1 pass 01 U1", UNTESTED),
        ("U1 E1 version=2.0; U2 E1 version=1.0; T1 pass 01 U1; T1 pass 02 U2", "verified"),
        ("U1 E1 version=2.0; U2 E1 version=1.0 removed=2025-01-01; T1 pass 01 U1", "verified"),
        ("U1 E1 version=2.0; U2 E1 version=1.0 removed=2030-01-01; T1 pass 01 U1", UNTESTED),
        ("U1 E1 version=2.0 hardware_version=A; U2 E1 version=2.0 hardware_version=B; T1 pass 01 U1", UNTESTED),
        ("U1 E1 version=2.0; U2 E1 version=1.0; T1 pass 01 U2; set R1 title=Faster; T1 pass now U1", UNTESTED),
        ("U1 E1 version=1.0; U2 E1 version=1.0; T1 pass 01 U1; set U1 version=2.0; T1 pass now U1", "verified"),
        ("U1 E1 version=2.0; T1 pass 01; retire U1; U2 E1 version=3.0", UNTESTED),
        ("U1 E1 version=2.0; T1 pass 01; U2 E1 version=3.0; set U1 removed=2025-06-01", UNTESTED),
        ("U1 E1 version=2.0; T1 pass 01 U1; retire U1; U2 E1 version=2.0", "verified"),
        ("U1 E1 version=1.0; T1 pass 01; retire U1; U2 E1 version=2.0", "verified"),
        # Variants.
        ("add E2; link E2 SATISFIES R1; U1 E1 version=2.0; U2 E2; T1 pass 01 U1", "verified variant-untested"),
        ("add E2; link E2 SATISFIES R1; U1 E1 version=2.0; U2 E2; T1 pass 01 U1; T1 pass 02 U2", "verified"),
        ("add E2; link E2 SATISFIES R1; link E2 PART_OF E1; U1 E1 version=2.0; T1 pass 01 U1", "verified"),
        ("add E2; link E2 SATISFIES R1; T1 pass 01", "verified"),
        ("U1 E1 model=LX-A; U2 E1 model=LX-B; T1 pass 01 U1", "verified variant-untested version-unknown"),
    ],
)
def test_runs_count_by_unit_and_version(crossing, steps, state):
    assert crossing.play(steps).state() == state


def test_an_untested_version_bars_service_and_a_variant_does_not(crossing):
    crossing.play("add E2; link E2 SATISFIES R1; U1 E1 version=2.0; U2 E1 version=1.0; T1 pass 01 U1")
    blockers = {blocker.rule: blocker.message for blocker in crossing.log.readiness().blockers}
    assert "E1 is in service at version 1.0, and test T1 has no pass" in blockers["version-untested"]
    assert "variant-untested" not in blockers


def test_the_register_gives_the_version_on_the_day_of_the_run(crossing, files):
    crossing.log.import_files(
        files.csv("register.csv", REGISTER, "U1,E1,1.0,North,2024-01-01", "U1,E1,2.0,North,2025-03-10")
    )
    assert crossing.play("T1 pass 09 U1").state() == STALE
    assert "U1 at version 1.0, but E1 is at 2.0" in crossing.log.trace("H1").reasons[0].message
    assert crossing.play("T1 pass 10 U1").state() == "verified"


def test_history_that_arrives_later_moves_a_pass_to_its_real_version(crossing, files):
    crossing.log.import_files(files.csv("register.csv", REGISTER, "U1,E1,2.0,North,2025-03-10"))
    assert crossing.play("T1 pass 01 U1").state() == "verified"
    crossing.log.import_files(files.csv("old.csv", REGISTER, "U1,E1,1.0,North,2024-01-01"))
    assert crossing.state() == STALE


def test_a_configuration_that_a_report_states_is_its_unit(crossing, files):
    def report(outcome, day, configuration):
        crossing.log.import_files(
            junit(files, case("test_t1", outcome, configuration=configuration), at=f"2025-03-{day}")
        )
        return crossing.state()

    report("fail", "01", "Left-hand")
    assert report("pass", "02", "Right-hand") == FAILED
    assert report("pass", "03", "Left-hand") == "verified"


def test_a_report_that_names_a_retired_rig_is_about_that_rig(crossing, files):
    crossing.play("U1 E1 version=1.0; retire U1")
    crossing.log.import_files(junit(files, case("test_t1", configuration="U1")))
    assert crossing.state() == STALE


@pytest.mark.parametrize(
    ("suite", "at", "state"),
    [("lab", "01T15:00", FAILED), ("site", "01T15:00", "verified"), ("lab", "02T09:00", "verified")],
)
def test_two_suites_of_one_day_do_not_override_one_another(crossing, files, suite, at, state):
    for name, stamp, outcome in (("site", "01T10:00", "fail"), (suite, at, "pass")):
        text = f'<testsuite name="{name}" timestamp="2025-03-{stamp}:00">{case("test_t1", outcome)}</testsuite>'
        crossing.log.import_files(files.csv("junit.xml", text))
    assert crossing.state() == state


def test_only_a_few_of_many_runs_are_loaded(crossing, files):
    crossing.play(TWO)
    runs = []
    for minute in range(600):
        outcome = "fail" if minute % 7 == 1 else "pass"
        runs.append(f"T1 {outcome} 2025-03-01T{minute // 60 + 1:02}:{minute % 60:02} {('U1', 'U2', '')[minute % 3]}")
    crossing.log.import_files(files.runs(*runs))

    def loaded(transaction):
        traversal = Traversal(transaction, transaction.graph.nodes(["H1"]).values())
        traversal.load_evidence(["H1"])
        return traversal.of_kind(traversal.found.nodes, "TestRun")

    assert len(crossing.log._read(loaded)) == 3
    assert crossing.state() == "verified"


def test_a_verdict_tells_until_when_it_holds(crossing):
    def days_left(transaction):
        return (whole_log(transaction).assessment.holds_until("H1") - transaction.now().timestamp()) / 86_400

    assert crossing.play("T1 pass 01").log._read(days_left) == float("inf")
    assert crossing.play("set T1 interval_days=30; T1 pass now").log._read(days_left) == pytest.approx(30, abs=0.01)
    crossing.play("U1 E1 version=1.0 removed=2025-06-20; T1 fail now U1")
    assert crossing.log._read(days_left) == pytest.approx(4.5, abs=0.01)
