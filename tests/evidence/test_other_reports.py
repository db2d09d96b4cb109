"""TRX, NUnit, xUnit.net and Robot Framework reports follow the rules of JUnit. Other reports are refused by name."""

import random
import re
import subprocess
import sys
from collections import Counter
from contextlib import suppress

import pytest

from haztrace import InputError
from tests.support import refusal

TRX = """<TestRun xmlns="http://microsoft.com/schemas/VisualStudio/TeamTest/2010"><Times start="2025-03-01T10:00:00Z"/>
<Results><UnitTestResult testId="a" testName="Falls" outcome="{outcome}"/></Results>
<TestDefinitions><UnitTest id="a"><TestCategory><TestCategoryItem TestCategory="SR-1"/></TestCategory>
<TestMethod className="Barrier, Tests" name="Falls"/></UnitTest></TestDefinitions>{trouble}</TestRun>"""
NUNIT3 = """<test-run start-time="2025-03-01 10:00:00Z"><test-suite name="Barrier" fullname="Barrier" {trouble}>
<test-case name="Falls" fullname="Barrier.Falls" result="{outcome}">
<properties><property name="Category" value="SR-1"/></properties></test-case></test-suite></test-run>"""
NUNIT2 = """<test-results date="2025-03-01" time="10:00:00"><test-suite name="Barrier" {trouble}><results>
<test-case name="Barrier.Falls" executed="True" result="{outcome}"><categories><category name="SR-1"/></categories>
</test-case></results></test-suite></test-results>"""
XUNIT = """<assemblies><assembly name="a.dll" run-date="2025-03-01" run-time="10:00:00">{trouble}<collection>
<test name="Barrier.Falls" type="Barrier" method="Falls" result="{outcome}">
<traits><trait name="Requirement" value="SR-1"/></traits></test></collection></assembly></assemblies>"""
OLD_ROBOT = """<robot generated="20250301 10:00:00.000"><suite name="Barrier"><test name="Falls">
<tags><tag>SR-1</tag></tags><status status="{outcome}" starttime="20250301 10:00:00.000"/></test>
{trouble}</suite></robot>"""
# Each with its words for a pass and a failure, and with a failure outside its cases.
FORMATS = {
    "trx": (TRX, "Passed", "Failed", '<ResultSummary outcome="Aborted"/>'),
    "nunit3": (NUNIT3, "Passed", "Failed", 'result="Failed" site="TearDown"'),
    "nunit2": (NUNIT2, "Success", "Failure", 'result="Error"'),
    "xunit": (XUNIT, "Pass", "Fail", '<errors><error type="test-class-cleanup"/></errors>'),
    "robot": (OLD_ROBOT, "PASS", "FAIL", '<status status="FAIL"/>'),
}
SUITE = """*** Settings ***
Suite Teardown    Should Be True    ${CLEAN}
*** Test Cases ***
Falls
    [Tags]    SR-1
    Should Be Equal    a    a
Rises
    Fail    Stuck
Rings
    Skip
"""


@pytest.fixture
def project(local, files):
    local.import_files(files.csv("items.csv", "id,kind,title", "SR-1,Requirement,The barrier shall fall"))
    return local


def verdict(log):
    return log.list("Requirement")[0].verdict


def outcomes(log):
    return Counter(run.fields["outcome"] for run in log.list("TestRun"))


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("expected", ["verified", "failed", "stale", "incomplete"])
@pytest.mark.slow
def test_a_report_gives_the_verdict_that_junit_would(project, files, name, expected):
    text, passed, failed, trouble = FORMATS[name]
    outcome = {"failed": failed, "incomplete": "Splendid"}.get(expected, passed)
    path = files.csv("report.xml", text.format(outcome=outcome, trouble=trouble if expected == "stale" else ""))
    report = project.import_files(path)
    assert verdict(project) == expected
    [run] = project.list("TestRun")
    assert run.fields["report_case"] == "Barrier.Falls"
    assert run.fields["date"].startswith("2025-03-01T10:00")
    assert any("'Splendid' is unknown" in warning for warning in report.warnings) == (expected == "incomplete")


@pytest.mark.parametrize("name", ["trx", "nunit3", "xunit"])
def test_a_suite_that_later_stops_before_its_first_case_is_stale(project, files, name):
    text, passed, _, trouble = FORMATS[name]
    text = text.replace('name="Barrier" fullname', 'type="Assembly" name="a.dll" fullname')
    project.import_files(files.csv("report.xml", text.format(outcome=passed, trouble="")))
    later = text.format(outcome=passed, trouble=trouble).replace("03-01", "03-02")
    project.import_files(files.csv("report.xml", re.sub(r"(?s)<(Results|test-case|collection)\b.*</\1>", "", later)))
    assert verdict(project) == "stale"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("vstest.trx", {"pass": 5, "fail": 5, "skip": 1}),
        ("nunit3.xml", {"pass": 3, "fail": 5, "skip": 1}),
        ("nunit2.xml", {"pass": 18, "fail": 1, "error": 1, "skip": 8}),
        ("nunit2_early.xml", {"pass": 1, "skip": 2}),
        ("xunit.xml", {"pass": 3, "fail": 3, "skip": 1}),
    ],
)
def test_other_peoples_reports_give_their_true_counts(local, shared_data, name, expected):
    local.import_files(shared_data / "test_reports" / name)
    assert outcomes(local) == expected
    assert not any("doubt" in run.fields for run in local.list("TestRun"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["-v", "CLEAN:True"], {"pass": 1, "fail": 1, "skip": 1}),
        (["-v", "CLEAN:True", "--legacyoutput"], {"pass": 1, "fail": 1, "skip": 1}),
        (["-v", "CLEAN:False"], {"fail": 2, "skip": 1}),
        (["--dryrun"], {"skip": 3}),
    ],
    ids=["run", "old format", "failed teardown", "dry run"],
)
def test_what_robot_itself_writes(project, files, options, expected):
    suite = files.csv("barrier.robot", SUITE)
    command = [sys.executable, "-m", "robot", "-d", files.folder, "--log", "NONE", *options, suite]
    subprocess.run(command, capture_output=True, check=False)
    project.import_files(files.folder / "output.xml")
    assert outcomes(project) == expected
    assert (verdict(project) == "verified") == ("pass" in expected)
    assert "HTML test report" in refusal(project.import_files, files.folder / "report.html")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('{\n  "stats": {"tests": 1}\n}', "JSON test reports"),
        ('[{"name": "SR-1"}]', "JSON test reports"),
        ("TAP version 13\nok 1 SR-1", "TAP"),
        ("1..2\nnot ok 1 SR-1", "TAP"),
        ("<!DOCTYPE html><html><title>Test Report</title></html>", "HTML test report"),
        ("<testng-results/>", "TestNG"),
        ("<TestRun><SuccessfulTests/></TestRun>", "CppUnit"),
    ],
)
def test_any_other_report_is_refused_by_name(local, files, text, name):
    message = refusal(local.import_files, files.csv("report.out", text))
    assert name in message
    assert "JUnit" in message


@pytest.mark.slow
def test_reports_of_nonsense_raise_only_our_own_errors(project, files):
    chance = random.Random(1)
    values = ['""', '"."', '"x(."', '"0"', '"Failed"', '"99999999 99"', '"03/04/2025"', '"a:"']
    read = 0
    for _ in range(100):
        text, passed, _failed, trouble = chance.choice(list(FORMATS.values()))
        text = text.format(outcome=passed, trouble=chance.choice(["", trouble]))
        text = re.sub(r'(?<!xmlns)=("[^"]*")', lambda old: "=" + chance.choice([*values, *[old[1]] * 20]), text)
        text = re.sub(r' \w+="[^"]*"', lambda old: old[0] * (chance.random() > 0.1), text)
        with suppress(InputError):
            read += bool(project.import_files(files.csv("report.xml", text), dry_run=True).added)
    assert read > 50
