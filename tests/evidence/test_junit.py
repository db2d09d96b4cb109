import hashlib
import os
import subprocess
import sys
from collections import Counter

import pytest

from tests.evidence.support import case, junit, links, reqif, spec_object
from tests.support import pairs, refusal


def runs(log):
    return log.list("TestRun").to_json()


@pytest.mark.parametrize(
    ("name", "outcomes", "flaky"),
    [
        ("pytest_horovod_fail", {"pass": 3, "fail": 1, "skip": 1}, 0),
        ("testng_pulsar", {"pass": 793, "fail": 1, "skip": 14}, 0),
        ("surefire_flaky", {"pass": 1}, 1),
        ("gtest_disabled", {"pass": 1, "fail": 2, "skip": 1}, 0),
    ],
)
@pytest.mark.slow
def test_other_peoples_reports_give_their_true_counts_once(local, shared_data, name, outcomes, flaky):
    report = shared_data / "junit" / f"{name}.xml"
    local.import_files(report)
    assert Counter(run["outcome"] for run in runs(local)) == outcomes
    assert sum("flaky" in run for run in runs(local)) == flaky
    assert {run["report_sha256"] for run in runs(local)} == {hashlib.sha256(report.read_bytes()).hexdigest()}
    head = local.verify().head
    local.import_files(report)
    assert local.verify().head == head


@pytest.mark.slow
def test_what_pytest_really_writes(local, files):
    source = (
        "import pytest",
        "def test_req_12(): pass",
        "@pytest.mark.parametrize('n', [1, 2])",
        "def test_req_1(n): assert n == 1",
        "def test_doors(record_property): record_property('requirements', ['REQ-2', '3.5.1'])",
    )
    command = [sys.executable, "-m", "pytest", "--junitxml=out.xml", files.csv("test_sample.py", *source)]
    subprocess.run(command, capture_output=True, env={**os.environ, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"})
    items = (f"{item},Requirement,Text" for item in ("REQ-1", "REQ-1.2", "REQ-2", "REQ-12", "3.5.1"))
    local.import_files("out.xml", files.csv("z.csv", "id,kind,title", *items))
    assert {item.id: item.verdict for item in local.list("Requirement")} == {
        **dict.fromkeys(("REQ-2", "REQ-12", "3.5.1"), "verified"),
        **{"REQ-1": "failed", "REQ-1.2": "incomplete"},
    }


@pytest.mark.parametrize(
    ("xml", "outcome", "flaky"),
    [
        ('status="run" result="completed">', "pass", False),
        ('status="run" result="skipped">', "skip", False),
        ('status="notrun" result="suppressed">', "skip", False),
        ('status="disabled">', "skip", False),
        ('status="fail">', "fail", False),
        ('status="inconclusive">', "skip", False),
        ('ignored="true">', "skip", False),
        ('failures="1" errors="0">', "fail", False),
        ('failures="0" skipped="false"><errors/>', "pass", False),
        ("><failures><failure/></failures>", "fail", False),
        ("><Aborted/>", "skip", False),
        ("><ignored/>", "skip", False),
        ("><skipped/><error/>", "error", False),
        ("><failure/><rerunFailure/>", "fail", False),
        ("><flakyError/>", "pass", True),
        ("><system-out>failure</system-out>", "pass", False),
    ],
)
def test_each_way_of_stating_an_outcome(local, files, xml, outcome, flaky):
    local.import_files(junit(files, f'<testcase name="a" {xml}</testcase>'))
    (run,) = runs(local)
    assert (run["outcome"], "flaky" in run) == (outcome, flaky)


@pytest.mark.parametrize(
    ("stamp", "date"),
    [
        ("2025-03-01T10:00:00.123456+01:00", "2025-03-01T10:00:00.123456+01:00"),
        ("2025-03-01T10:00:00 CEST", "2025-03-01T10:00:00"),
        ("1 Mar 2025 10:00:00 GMT", "2025-03-01T10:00:00+00:00"),
        ("Sat Mar  1 10:00:00 CET 2025", "2025-03-01T10:00:00"),
        ("2025-03-01T10:00:00 GMT+03:00", "2025-03-01T10:00:00+03:00"),
        ("2025-03-01T10:00:00+01:00[Europe/Paris]", "2025-03-01T10:00:00+01:00"),
        ("1740823200000", "2025-03-01T10:00:00+00:00"),
    ],
)
def test_nested_suites_hand_down_their_time_and_properties(log, files, stamp, date):
    log.import_files(*files.graph("R1; R2; U1; U2"))
    stated = '<property name="requirement" value="R1"/><property name="java.command" value="R2"/>'
    inner = f'<testsuite name="inner">{case("a", classname="", configuration="U1")}</testsuite>'
    log.import_files(junit(files, f"<properties>{stated}</properties>", inner, at=stamp), ran_on=["U2"])
    (run,) = runs(log)
    assert run["date"] == date
    assert links(log, "VERIFIES", "RAN_ON") == {
        "inner.a VERIFIES R1",
        f"{run['id']} RAN_ON U1",
        f"{run['id']} RAN_ON U2",
    }


IDS = ("REQ-1", "REQ-1.2", "REQ-12", "SYS-REQ-12", "SwReq_7", "A-5", "A_5", "12", "3.1[2]")


@pytest.mark.parametrize(
    ("name", "properties", "cited"),
    [
        ("test_req_12", {}, "REQ-12"),
        ("testReq12BrakesApply", {}, "REQ-12"),
        ("brakes apply (REQ-12, REQ-1)", {}, "REQ-1 REQ-12"),
        ("REQ-12", {}, "REQ-12"),
        ("test_req_1_2", {}, "REQ-1.2"),
        ("test_req_1[2]", {}, "REQ-1"),
        ("REQ-1 2 trains", {}, "REQ-1"),
        ("test_sys_req_12", {}, "SYS-REQ-12"),
        ("test_swreq_7_stops", {}, "SwReq_7"),
        ("A_5 holds", {}, "A_5"),
        *((name, {}, "") for name in ("test_req_123", "test_prereq_12", "REQ-12a", "REQ-12.3", "HW-REQ-12", "12")),
        ("testA5", {}, ""),
        ("a", {"Requirements": "REQ-1; 12 3.1[2]"}, "12 3.1[2] REQ-1"),
        ("a", {"verifies": "req_12"}, "REQ-12"),
        ("a", {"cmake_labels": "slow;REQ-1"}, "REQ-1"),
        ("a", {"retries": "12", "known_bug": "REQ-1"}, ""),
    ],
)
@pytest.mark.slow
def test_which_ids_a_case_cites(local, files, name, properties, cited):
    table = files.csv("r.csv", "id,kind,title", *(f"{item},Requirement,Text" for item in IDS))
    local.import_files(table, junit(files, case(name, classname=name, **properties)))
    assert sorted(link.rpartition(" ")[2] for link in links(local, "VERIFIES")) == cited.split()


def test_what_only_looks_like_an_id_is_reported(local, files):
    report = local.import_files(*files.graph("R1"), junit(files, case("test_r_01"), case("test_r7_stops")))
    assert "not exactly the id of a requirement or test: 'r_01', 'r7'" in report.warnings[-1]


def test_a_stated_requirement_is_a_placeholder_until_it_arrives(log, files):
    log.import_files(junit(files, case("a", requirement="REQ-9")))
    assert ("placeholder", "REQ-9") in pairs(log.check())
    assert log.trace("REQ-9").verdict == "incomplete"
    log.import_files(reqif(files, spec_object("o", ForeignID="REQ-9", Text="Stop")))
    assert log.trace("REQ-9").verdict == "verified"


def test_a_case_that_cites_a_test_of_the_same_import_needs_no_test_of_its_own(local, files):
    objects = spec_object("r", ForeignID="R-1", Text="Stop"), spec_object("t", "Test Case", ForeignID="T-1", Name="Try")
    specification = reqif(files, *objects, relations=[("t", "verifies", "r")])
    assert local.import_files(junit(files, case("test_t_1_r_1")), specification).added["Test"] == 1
    assert local.trace("R-1").verdict == "verified"


def test_importing_again_adds_only_the_links_that_have_become_possible(local, files):
    report = junit(files, case("test_r1", "fail"), case("test_t1", "fail"), at=None)
    local.import_files(report, date="2025-03-01")
    local.import_files(*files.graph("R1; T1"))
    again = local.import_files(report)
    assert (again.added, again.changed, again.links) == ({}, {}, 2)
    assert local.trace("R1").verdict == local.trace("T1").verdict == "failed"


def test_edits_and_retirements_outlast_the_next_report(local, files):
    local.import_files(junit(files, case("a"), case("b"), case("c")))
    local.set("tests.brakes.a", {"title": "Brakes apply"})
    local.retire("tests.brakes.b")
    report = local.import_files(junit(files, case("a"), case("b"), at="2025-03-02"))
    assert (report.added, report.changed, report.absent) == ({"TestRun": 1}, {}, ("tests.brakes.c",))
    assert "their tests are retired: 'tests.brakes.b'" in report.warnings[0]


def test_long_names_that_differ_only_at_the_end_stay_apart(local, files):
    assert local.import_files(junit(files, case("x" * 300 + "a"), case("x" * 300 + "A"))).added["Test"] == 2


def test_pytest_writes_a_rerun_as_a_second_pass(local, files):
    local.import_files(files.csv("a.xml", '<testsuite name="pytest">', *map(case, "abb"), "</testsuite>"))
    assert ["flaky" in run for run in runs(local)] == [False, False, True]


def test_dating_an_undated_report_offers_to_retire_its_undated_runs(local, files):
    report = junit(files, case("a", "fail"), at=None)
    local.import_files(report)
    (undated,) = runs(local)
    assert local.import_files(report, date="2025-03-01").absent == (undated["id"],)
    local.import_files(report, date="2025-03-01", retire_absent=True)
    assert [run["date"] for run in runs(local)] == ["2025-03-01"]
    assert local.import_files(report).added == {}


def test_refusals(local, files):
    assert "no test cases" in refusal(local.import_files, junit(files))
    assert "in the future" in refusal(local.import_files, junit(files, case("a"), at="2999-01-01T10:00:00"))
    assert "line 1: '03/04/2025' could be" in refusal(
        local.import_files, junit(files, case("a"), at="03/04/2025 10:00")
    )
    report = junit(files, case("a"), at=None)
    assert "--date: '03/04/2025' could be day first" in refusal(local.import_files, report, date="03/04/2025")
    assert "--ran-on: U9 is not a ConfigItem" in refusal(local.import_files, report, ran_on=["U9"])
    listing = '<testsuites name="AllTests"><testsuite name="A"><testcase name="b" line="4"/></testsuite></testsuites>'
    assert "only lists tests" in refusal(local.import_files, files.csv("list.xml", listing))
    assert not local.exists()
