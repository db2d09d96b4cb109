"""No report, in any order, may give a false `verified`."""

import pytest

from tests.evidence.support import case, junit, links

EARLY, LATE = "2025-03-01T10:00:00", "2025-03-02T10:00:00"


@pytest.fixture
def run(log, files, time):
    """Imports a report into a log where T1 verifies R1, and R2 has no test. Returns the two verdicts."""
    log.import_files(*files.graph("T1 VERIFIES R1; R2"))

    def run(*cases, at=EARLY, **options):
        log.import_files(junit(files, *cases, at=at), **options)
        listed = {item.id: item.verdict for item in log.list("Requirement")}
        assert listed == {item: log.trace(item).verdict for item in listed}
        return listed["R1"], listed["R2"]

    return run


def both(outcome, **more):
    return case("test_t1", outcome, **more), case("test_r2", outcome, **more)


def test_a_newer_report_overrides_an_older_but_never_the_reverse(run):
    assert run(*both("fail"), at=LATE) == ("failed", "failed")
    assert run(*both("pass"), at=EARLY) == ("failed", "failed")
    assert run(*both("pass"), at="2025-03-03T10:00:00") == ("verified", "verified")
    assert run(*both("error"), at=LATE) == ("verified", "verified")


@pytest.mark.parametrize(("outcome", "verdict"), [("fail", "failed"), ("skip", "incomplete")])
def test_the_worst_of_a_repeated_name_counts_whatever_their_times(run, outcome, verdict):
    assert run(*both(outcome, timestamp=EARLY), *both("pass", timestamp=LATE)) == (verdict, verdict)


def test_running_one_parameter_again_does_not_hide_another(run, log):
    assert run(case("test_t1[a]"), case("test_t1[b]", "fail"), case("test_r2[b]", "fail")) == ("failed", "failed")
    assert run(case("test_t1[a]"), case("test_r2[a]"), at=LATE) == ("failed", "failed")
    assert "Test T1 (case tests.brakes.test_t1[b]) failed" in log.check()[0].message
    assert run(case("test_t1[b]"), case("test_r2[b]"), at=LATE) == ("verified", "verified")
    assert sum(item.kind == "TestRun" for item in log.trace("T1").items) == 2


def test_after_a_change_every_case_must_run_again(run, log, time):
    run(case("test_t1[a]"), case("test_t1[b]"))
    log.set("R1", {"title": "Changed"})
    log.review("R1")
    time.advance(days=2)
    assert run(case("test_t1[a]"), at="2025-06-16T10:00:00")[0] == "stale"
    assert run(case("test_t1[b]"), at="2025-06-16T11:00:00")[0] == "verified"


def test_a_run_of_the_whole_test_takes_over_from_a_case_that_is_gone(run, log, files):
    assert run(case("test_t1_old", "fail"))[0] == "failed"
    log.import_files(files.runs("T1 pass 2025-03-05"))
    assert run(case("test_t1_new"), at="2025-03-06T10:00:00")[0] == "verified"
    assert run(case("test_t1_new", "fail"), at="2025-03-07T10:00:00")[0] == "failed"


def test_an_undated_pass_verifies_but_overrides_nothing(run):
    assert run(*both("pass"), at=None) == ("verified", "verified")
    assert run(*both("fail")) == ("failed", "failed")
    assert run(*both("pass"), case("other"), at=None) == ("failed", "failed")
    assert run(*both("pass"), case("other"), at=None, date="2025-03-02") == ("verified", "verified")


def test_an_undated_failure_stands_until_a_pass_is_known_to_be_later(run):
    run(*both("fail"), at=None)
    assert run(*both("pass"), at=None) == run(*both("pass")) == ("failed", "failed")
    assert run(*both("pass"), at=None, date="now") == ("verified", "verified")


@pytest.mark.parametrize("change", [("R1", {"title": "Changed"}), ("T1", {"interval_days": 90})])
def test_an_undated_pass_cannot_be_shown_to_be_fresh(run, log, change):
    log.set(*change)
    log.review("T1")
    assert run(case("test_t1"), at=None)[0] == "stale"
    assert "--date" in next(finding.message for finding in log.check() if finding.rule == "test-stale")
    assert run(case("test_t1"), at=None, date="now")[0] == "verified"


def test_an_undated_pass_of_a_periodic_test_is_stale(log, files):
    tests = files.csv("tests.csv", "id,kind,title,interval_days", "T1,Test,Brakes,90")
    log.import_files(tests, junit(files, case("test_t1"), at=None))
    assert log.trace("T1").verdict == "stale"


def test_a_disabled_gtest_case_is_not_dated_1970(run):
    run(*both("pass"))
    assert run(*both("skip", timestamp="1970-01-01T00:00:00.000"), at=LATE) == ("incomplete", "incomplete")


def test_a_clock_ahead_of_ours_does_not_make_an_older_report_the_latest(run):
    run(*both("fail"), at="2025-06-15T18:00:00")
    assert run(*both("pass"), at="2025-06-15T17:00:00") == ("failed", "failed")
    assert run(*both("pass"), at="2025-06-15T19:00:00") == ("verified", "verified")


def test_a_case_that_stops_before_writing_its_properties_still_counts(run):
    assert run(case("a", test_id="T1"), case("b", requirement="R2")) == ("verified", "verified")
    assert run(case("a", "skip"), case("b", "error"), at=LATE) == ("incomplete", "failed")
    assert run(case("a", "fail"), case("b", "skip"), at="2025-03-03T10:00:00") == ("failed", "failed")


@pytest.mark.parametrize("order", [[(EARLY, "R2"), (LATE, "R1")], [(LATE, "R1"), (EARLY, "R2")]])
def test_a_case_verifies_what_its_newest_report_says(run, log, order):
    for at, requirement in (*order, *order):
        run(case("a", requirement=requirement), at=at)
    assert links(log, "VERIFIES") == {"T1 VERIFIES R1", "tests.brakes.a VERIFIES R1"}
