"""Cases of the laws that a story cannot tell."""

import pytest

from haztrace.analysis.fault_trees.limits import OutOfNodes
from tests.laws.telling import Teller
from tests.support import Cli, refusal


@pytest.fixture
def project(local, files, time):
    teller = Teller(local, files, time)
    teller.begin()
    return teller


def test_a_tree_that_is_too_large_closes_only_with_a_waiver(project, monkeypatch):
    def stop(*arguments, **options):
        raise OutOfNodes(1000)

    monkeypatch.setattr("haztrace.analysis.fault_trees.engine.solved.Solved.__init__", stop)
    project.tell("run T1 pass @9; tree TOP,H1,or F1,TOP,,1.234e-9,1")
    assert "too large" in refusal(project.close, "H1")
    project.tell("waive rate-unverified TOP; close H1; edit F1 rate=2.345e-9; refuse close H1")


@pytest.mark.parametrize(("suite", "verdict"), [("", "stale"), ("another", "verified")])
def test_an_aborted_suite_reaches_the_passes_whose_suite_is_not_known(project, files, suite, verdict):
    project.report(project.day(9), "test_T1", f"suite={suite}")
    aborted = f'<testsuite name="bench" tests="1" errors="1" timestamp="{project.day(2)}T09:00:00"/>'
    project.log.import_files(files.csv("later.xml", aborted))
    project.verdict("H1", verdict)


def test_the_same_failing_report_counts_again_on_a_later_day(project, files):
    failed = files.csv("a.xml", '<testsuite name="s"><testcase name="test_T1"><failure/></testcase></testsuite>')
    passed = files.csv("b.xml", '<testsuite name="s"><testcase name="test_T1"/></testsuite>')
    steps = [(failed, 9, "failed"), (passed, 8, "verified"), (failed, 9, "verified"), (failed, 7, "failed")]
    for report, ago, verdict in steps:
        project.log.import_files(report, date=project.day(ago))
        project.verdict("H1", verdict)


@pytest.mark.parametrize(
    "rows", [("id,kind,title", "R1,Requirement,Tighter"), ("test,outcome,date", "T1,fail,2025-06-14")]
)
def test_a_dry_run_of_an_import_names_the_approvals_that_would_lapse(project, files, rows):
    project.tell("run T1 pass @9; close H1")
    path = files.csv("new.csv", *rows)
    assert [lapse.hazard for lapse in project.log.import_files(path, dry_run=True).lapses] == ["H1"]
    said = Cli(project.log.location)("--as", "Eve", "import", path, "--dry-run").output
    assert "The approval of H1 would lapse." in said
    project.sound()
