"""Reports in which a case has passed, and yet shows nothing."""

import pytest

from tests.evidence.support import case, junit

EARLY, LATE, LATER = (f"2025-03-0{day}T10:00:00" for day in (1, 2, 3))
UNCOLLECTED = case("tests.brakes", '<error message="collection failure"/>', classname="")
PASSES = case("test_r1", classname="tests.brakes.Service"), case("test_r2", classname="tests.brakes_old")


def verdicts(log):
    return [item.verdict for item in log.list("Requirement")]


def suite(*cases, name="s", **attributes):
    stated = "".join(f' {key}="{value}"' for key, value in {"name": name, **attributes}.items())
    return f"<testsuite{stated}>{''.join(cases)}</testsuite>"


def report(files, *suites, root=""):
    return files.csv("report.xml", f'<testsuites timestamp="{EARLY}" {root}>', *suites, "</testsuites>")


@pytest.mark.parametrize(
    "broken",
    [
        suite(PASSES[0], errors=1),
        suite(PASSES[0], "<error/>"),
        suite(suite(PASSES[0], name="inner"), case("", "fail", classname="")),
        suite(PASSES[0], case(" Test execution failure: could be caused by test hooks", "fail")),
        suite(PASSES[0], case("", "error", classname="tests.brakes.Service", timestamp="2025-03-01T09:00:00")),
    ],
)
def test_a_failure_outside_the_cases_puts_only_its_own_suite_in_doubt(local, files, broken):
    result = local.import_files(*files.graph("R1; R2"), report(files, broken, suite(PASSES[1]), root='errors="1"'))
    assert verdicts(local) == ["stale", "verified"]
    assert "failed outside its cases: 'test_r1'" in result.warnings[-1]
    local.import_files(junit(files, *PASSES, at=LATE))
    assert verdicts(local) == ["verified", "verified"]


def test_a_failure_of_gtests_environment_puts_every_suite_in_doubt(local, files):
    environment = suite(case("", "fail", classname=""), name="NonTestSuiteFailure")
    local.import_files(*files.graph("R1; R2"), report(files, *map(suite, PASSES), environment))
    assert verdicts(local) == ["stale", "stale"]


def test_a_failure_that_a_case_or_its_retry_explains_puts_nothing_in_doubt(local, files):
    suites = suite(PASSES[0], case("x", "fail"), failures=1), suite(PASSES[1], case("y", "<flakyError/>"), errors=1)
    local.import_files(*files.graph("R1; R2"), report(files, *suites))
    assert verdicts(local) == ["verified", "verified"]


@pytest.mark.parametrize(("total", "verdict"), [(1, "stale"), (2, "verified")])
def test_jest_writes_a_todo_as_a_pass_that_it_does_not_count(local, files, total, verdict):
    cases = '<testcase name="R1 to do" time="0"/>', '<testcase name="R2" time="0.01"/>'
    jest = suite(*cases, errors=0, failures=0, skipped=0, timestamp=EARLY, time=1, tests=total)
    local.import_files(*files.graph("R1; R2"), report(files, jest))
    assert verdicts(local) == [verdict, "verified"]
    assert {run["date"] for run in local.list("TestRun").to_json()} == {f"{EARLY}+00:00"}


@pytest.mark.parametrize("order", [[(0,), (1,)], [(1,), (0,)], [(0, 1)]])
def test_a_module_that_no_longer_loads_leaves_its_passes_stale(log, files, order):
    log.import_files(*files.graph("R1; R2"))
    reports = junit(files, *PASSES, at=EARLY, name="a.xml"), junit(files, UNCOLLECTED, at=LATE, name="b.xml")
    for numbers in order:
        log.import_files(*(reports[number] for number in numbers))
    assert verdicts(log) == ["stale", "verified"]
    assert "tests.brakes as a whole has since failed" in " ".join(finding.message for finding in log.check())
    head = log.verify().head
    log.import_files(*reports)
    assert (log.verify().head, len(log.list("TestRun"))) == (head, 3)
    log.import_files(junit(files, *PASSES, at=LATER))
    assert verdicts(log) == ["verified", "verified"]


@pytest.mark.parametrize(("at", "verdict"), [(EARLY, "verified"), (LATER, "stale"), (None, "stale")])
@pytest.mark.parametrize("stand_in", [UNCOLLECTED, case("", "skip", classname="tests.brakes.Service")])
def test_a_stoppage_bears_only_on_passes_that_are_not_known_to_be_later(local, files, stand_in, at, verdict):
    local.import_files(*files.graph("R1"), junit(files, PASSES[0], at=LATE))
    local.import_files(junit(files, stand_in, at=at))
    assert verdicts(local) == [verdict]
