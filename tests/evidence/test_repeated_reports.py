"""A report with no times is the same file whenever its cases end the same way."""

import pytest

from tests.evidence.support import case, junit
from tests.support import CHAIN


def as_junit(files, outcome):
    return junit(files, case("T1", outcome), at=None, name=f"{outcome}.xml")


def as_nunit(files, outcome):
    result = "Passed" if outcome == "pass" else "Failed"
    inside = f'<test-case name="T1" fullname="Brakes.T1" classname="Brakes" result="{result}"/>'
    return files.csv("nunit.xml", f'<test-run><test-suite type="TestFixture" name="B">{inside}</test-suite></test-run>')


@pytest.fixture
def send(time, log, files):
    log.import_files(*files.graph(CHAIN)[:2])

    def sent_twice(*paths, date="now"):
        time.advance(days=1)
        log.import_files(*paths, date=date)
        entries = len(log.history())
        time.advance(minutes=1)
        log.import_files(*paths, date=date)
        assert len(log.history()) == entries
        return log.trace("H1").verdict

    return sent_twice


@pytest.mark.parametrize("write", [as_junit, as_nunit])
@pytest.mark.parametrize(("first", "later"), [("now", "now"), ("now", None), (None, "now"), (None, None)])
@pytest.mark.slow
def test_a_failure_that_comes_back_counts(send, files, write, first, later):
    assert send(write(files, "fail"), date=first) == "failed"
    for _ in range(2):
        assert send(write(files, "pass")) == "verified"
        assert send(write(files, "fail"), date=later) == "failed"


def test_a_later_date_makes_a_new_run_and_an_earlier_one_does_not(send, files):
    steps = [("fail", 16, "failed"), ("pass", 17, "verified"), ("fail", 16, "verified"), ("fail", 18, "failed")]
    for outcome, day, verdict in [*steps, ("pass", 17, "failed"), ("pass", 19, "verified")]:
        assert send(as_junit(files, outcome), date=f"2025-06-{day}") == verdict


def test_a_failure_comes_back_after_a_pass_of_the_whole_test(send, files):
    assert send(as_junit(files, "fail")) == "failed"
    assert send(files.runs("T1 pass 2025-06-17"), date=None) == "verified"
    assert send(as_junit(files, "fail")) == "failed"


def test_a_failure_comes_back_together_with_the_pass_before_it(send, files):
    assert send(as_junit(files, "fail")) == "failed"
    assert send(junit(files, case("T1"), at="2025-06-17T08:00:00Z"), as_junit(files, "fail")) == "failed"
