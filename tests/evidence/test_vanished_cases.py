"""Cases that a later report of the same suite no longer has."""

import pytest

from tests.evidence.support import case, junit

EARLY, LATE, LATER, LAST = (f"2025-03-0{day}T10:00:00" for day in (1, 2, 3, 4))
R1, R2, R3 = (case(f"test_r{number}") for number in (1, 2, 3))
THIRD = "tests.brakes.test_r3"


def verdicts(log):
    return [item.verdict for item in log.list("Requirement")]


@pytest.fixture
def full(local, files):
    local.import_files(*files.graph("R1; R2; R3"), junit(files, R1, R2, R3, at=EARLY))
    return local


def test_it_is_absent_at_every_import_until_it_is_retired_and_comes_back_with_a_new_run(log, files):
    first = junit(files, R1, R2, R3, at=EARLY, name="1.xml")
    log.import_files(*files.graph("R1; R2; R3"), first)
    for at in (LATE, LATER):
        assert log.import_files(later := junit(files, R1, R2, at=at, name=f"{at[:10]}.xml")).absent == (THIRD,)
    assert verdicts(log) == ["verified"] * 3
    assert log.import_files(later, retire_absent=True).absent == (THIRD,)
    assert log.import_files(first, later).absent == ()
    assert verdicts(log) == ["verified", "verified", "incomplete"]
    assert not [finding for finding in log.check() if finding.item.startswith("RUN.")]
    log.import_files(junit(files, R1, R2, case("test_r3", "fail"), at=LAST))
    assert verdicts(log) == ["verified", "verified", "failed"]


def test_a_few_cases_continue_a_report_only_under_its_name(full, files):
    assert full.import_files(junit(files, R1, at=LATE, name="smoke.xml")).absent == ()
    assert full.import_files(junit(files, R1, at=LATER)).absent == ("tests.brakes.test_r2", THIRD)


def test_shards_and_other_suites_lack_nothing(full, files):
    shards = junit(files, R1, R2, at=LATE, name="a.xml"), junit(files, R3, at=LATE, name="b.xml")
    assert full.import_files(*shards).absent == ()
    for cases in ((R1, R2), (R3,), (case("test_door"),)):
        assert full.import_files(junit(files, *cases, at=LATER)).absent == ()


@pytest.mark.parametrize(("early", "late"), [(EARLY, LATE), (None, None)])
def test_an_older_report_does_not_lack_a_newer_case(local, files, early, late):
    local.import_files(older := junit(files, R1, R2, at=early, name="old.xml"))
    local.import_files(junit(files, R1, R2, R3, at=late))
    assert local.import_files(older).absent == ()
    assert local.import_files(junit(files, R1, R2, at="2024-01-01T10:00:00")).absent == ()


def test_a_module_that_does_not_load_has_not_vanished_but_its_stand_in_does(full, files):
    other, stand_in = case("x", classname="doors"), case("tests.brakes", '<error message="collection failure"/>', "")
    full.import_files(junit(files, R1, R2, R3, other, at=LATE))
    assert full.import_files(junit(files, stand_in, other, at=LATER), retire_absent=True).absent == ()
    assert full.import_files(junit(files, R1, R2, R3, at=LAST, name="b.xml")).absent == ("suite.tests.brakes",)


def test_a_case_of_a_test_in_the_log_takes_only_its_runs_with_it(log, files):
    renamed = junit(files, case("test_t1_a"), case("test_t1_c"), at=LATE, name="b.xml")
    log.import_files(*files.graph("T1"), junit(files, case("test_t1_a"), case("test_t1_b", "fail"), at=EARLY))
    (run,) = log.import_files(renamed).absent
    assert (log.show(run).item.fields["outcome"], log.trace("T1").verdict) == ("fail", "failed")
    log.import_files(renamed, retire_absent=True)
    assert [reason.rule for reason in log.trace("T1").reasons] == ["failure-dropped"]
    log.waive("failure-dropped", "T1", why="The case was renamed, and passes as test_t1_c")
    assert log.trace("T1").verdict == "verified"


def test_a_test_that_a_person_retired_stays_so(full, files):
    full.retire(THIRD)
    assert "their tests are retired" in full.import_files(junit(files, R1, R2, R3, at=LATE)).warnings[0]


def test_what_vanishes_beside_a_file_that_jest_cannot_load_is_stale_and_never_retired(log, files):
    log.import_files(*files.graph("R1; R2; R3"), junit(files, R1, R2, R3, at=EARLY))
    broken = junit(files, R1, R2, case("doors.test.js", "error", classname="Test suite failed to run"), at=LATE)
    assert log.import_files(broken, retire_absent=True).absent == ()
    assert verdicts(log) == ["verified", "verified", "stale"]
    assert not log.import_files(broken).changed
    log.import_files(junit(files, R1, R2, R3, at=LATER))
    assert verdicts(log) == ["verified"] * 3
