"""Items that take several rows, and tests with several results. The worst must never hide."""

import pytest

from tests.support import titles
from tests.tables.support import risks, told

RANKED = "Hazard,Phase,Severity,Frequency,Mitigation,Residual severity,Residual frequency,Status"
DEPOT, TUNNEL = "Fire,Depot,III,C,Extinguisher,III,E,Closed", "Fire,Tunnel,I,B,,,,Open"


def only_hazard(log):
    (hazard,) = log.list("Hazard")
    return hazard.fields


def test_rows_with_one_title_and_no_id_lose_nothing(local, files):
    report = local.import_files(files.csv("a.csv", RANKED, DEPOT, TUNNEL))
    fields = only_hazard(local)
    assert risks(local) == [("Intolerable", None)]
    assert (fields["Phase"], fields["stated_status"]) == ("Depot\nTunnel", "Closed\nOpen")
    assert (fields["stated_residual_severity"], fields["stated_residual_frequency"]) == ("III", "E")
    assert "rows 2 to 3 have the same title and no id" in told(report)
    assert "they differ in Phase, severity, frequency, status" in told(report)
    assert "row 3: the row has no control" in told(report)


def test_sorting_the_rows_of_one_hazard_changes_nothing(log, files):
    log.import_files(files.csv("a.csv", RANKED, DEPOT, TUNNEL))
    assert only_hazard(log)["Phase"] == "Depot\nTunnel"
    assert not log.import_files(files.csv("a.csv", RANKED, TUNNEL, DEPOT)).differences()


def test_the_residual_risk_counts_once_every_row_has_one(local, files):
    header = "Hazard,Risk,Residual risk"
    local.import_files(files.csv("a.csv", header, "Fire,3C,3E", "Fire,1B,"))
    assert risks(local) == [("Intolerable", None)]
    local.import_files(files.csv("a.csv", header, "Fire,3C,3E", "Fire,1B,1D"))
    assert risks(local) == [("Intolerable", "Undesirable")]
    assert "stated_residual_severity" not in only_hazard(local)


@pytest.mark.parametrize(
    ("second", "risk"), [("Fatal,E", None), ("II,", None), ("II,TBD", None), (",C", "Undesirable"), (",", "Negligible")]
)
def test_one_rows_rank_does_not_stand_for_an_unknown_one(local, files, second, risk):
    local.import_files(files.csv("a.csv", "ID,Hazard,Severity,Frequency", "H-1,Fire,III,E", f"H-1,Fire,{second}"))
    assert risks(local) == [(risk, None)]


def test_a_residual_risk_may_stand_in_the_row_of_the_last_control(local, files):
    rows = ["Fire,Depot,I,C,Extinguisher,,,", ",,,,Alarm,I,E,"]
    assert not local.import_files(files.csv("a.csv", RANKED, *rows)).warnings
    assert risks(local) == [("Intolerable", "Tolerable")]


def test_one_rows_reason_does_not_excuse_another(local, files):
    header = "Hazard,Scenario,Why no mitigation is needed"
    local.import_files(files.csv("a.csv", header, "Fire,Depot,Nothing burns", "Fire,Tunnel,"))
    assert [hazard.verdict for hazard in local.list("Hazard")] == ["incomplete"]
    assert only_hazard(local)["stated_no_mitigation_reason"] == "Nothing burns"


def test_the_same_title_under_another_function_is_another_hazard(local, files):
    local.import_files(files.csv("a.csv", "Function,Hazard,Severity,Frequency", "Brake,Loss,I,C", "Light,Loss,IV,E"))
    assert list(titles(local, "Hazard").values()) == ["Loss", "Loss"]
    assert sorted(risks(local)) == [("Intolerable", None), ("Negligible", None)]


TESTS, DAY, LATER = "Test ID,Title,Requirement", "2024-01-13", "2024-02-13"


@pytest.mark.parametrize(
    ("verdict", "lines"),
    [
        ("failed", (f"{TESTS},Step,Result,Date", f"T1,Stop,R1,1,Pass,{DAY}", f",,,2,Fail,{DAY}")),
        ("failed", (f"{TESTS},Step,Result,Date", f"T1,Stop,R1,1,Fail,{DAY}", f",,,2,Pass,{DAY}")),
        ("failed", (f"{TESTS},Step,Result,Date", f"T1,Stop,R1,1,Pass,{DAY}", ",,,2,Fail,")),
        ("incomplete", (f"{TESTS},Step,Result,Date", f"T1,Stop,R1,1,Pass,{DAY}", ",,,2,Not run,")),
        ("failed", (f"{TESTS},Result,Date,Retest result,Retest date", f"T1,Stop,R1,Pass,{DAY},Fail,{LATER}")),
        ("verified", (f"{TESTS},Result 1,Date 1,Result 2,Date 2", f"T1,Stop,R1,Fail,{DAY},Pass,{LATER}")),
        ("failed", (f"{TESTS},Result,Date,SAT result", f"T1,Stop,R1,Pass,{DAY},Fail")),
        ("failed", (f"{TESTS},Result,Date,Review result,Review date", f"T1,Stop,R1,Fail,{DAY},Pass,{LATER}")),
        ("verified", (f"{TESTS},Expected result,Result,Date", f"T1,Stop,R1,Fail,Pass,{DAY}")),
        ("verified", (f"{TESTS},Planned date,Result,Date", f"T1,Stop,R1,2999-01-01,Pass,{DAY}")),
        ("failed", ("Requirement ID,Test ID,Result,Date", f"R1,T1,Pass,{DAY}", f",,Fail,{LATER}")),
        ("failed", ("ID,Requirement,Test ID,Result,Date", f"R1,Halt,T1,Pass,{DAY}", f",,,Fail,{LATER}")),
    ],
)
def test_every_result_of_a_test_counts(local, files, verdict, lines):
    items = files.csv("items.csv", "id,kind,title", "R1,Requirement,Halt", "T1,Test,Stop")
    local.import_files(items, files.csv("results.csv", *lines))
    assert local.trace("R1").verdict == verdict
