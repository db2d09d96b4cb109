"""Field tests and maintenance, from the files that a railway keeps to readiness, reports and pages."""

import openpyxl
import pytest

from tests.dashboards.support import Screen
from tests.hazards.support import by, close
from tests.programme.support import ready_project, require
from tests.support import CHAIN, Cli, pairs, refusal

REGISTER = ("Unit,Component,Software version,Location,Installed", "U1,E1,1,Alder,2025-01-01")
PROCEDURE = (
    "Procedure No,Title,Test equipment,Calibration,Acceptance criteria,Action on failure,Tests",
    "TP1,Site test,Meter,None,Under 2 s,Stop,T1",
)
TREE = (
    "id,parent,gate,rate,test_interval,models,allocated",
    "G,H1,and,,,,1e-10",
    "A,G,,1e-7,2400,E1,",
    "B,G,,3e-7,2400,E1,",
)
LOG = "Date,Time,Asset No,Work type,Work carried out,Result,Post-maintenance test,Fault tree event"
REPORT = '<testsuite name="s" timestamp="2025-06-10T10:00:00"><testcase classname="c" name="T1"/></testsuite>'
SIGNED = {"party": "The railway", "reference": "Letter 4"}


@pytest.fixture
def plant(local, files, time):
    """H1 with a unit, a procedure and a tree, in a log that names nobody and requires both."""
    local.import_files(*files.graph(CHAIN), files.csv("register.csv", *REGISTER), files.csv("tree.csv", *TREE))
    local.import_files(files.csv("procedures.csv", *PROCEDURE), kind="TestProcedure")
    require(local, "field-tests", "maintenance")
    return local


def late_proof_tests(log, files):
    """They are 100 days and then 200 days apart."""
    rows = [f"{day},,U1,Proof test,,Satisfactory,,A; B" for day in ("2024-08-01", "2024-11-09", "2025-05-28")]
    log.import_files(files.csv("proof.csv", LOG, *rows))


@pytest.mark.slow
def test_from_adoption_to_readiness_and_through_a_repair(log, files, time):
    ready_project(log, files)
    log.import_files(files.csv("register.csv", *REGISTER))
    log.import_files(files.csv("procedures.csv", *PROCEDURE), kind="TestProcedure")
    require(log, "field-tests", "maintenance")
    assert pairs(log.readiness().blockers) >= {("factory-test-missing", "H1"), ("field-test-missing", "H1")}

    runs = ("Test,Outcome,Date,Site,Stage,Tester", "T1,pass,2025-06-02,,FAT,Ann", "T1,pass,2025-06-03,Alder,SAT,Bob")
    log.import_files(files.csv("runs.csv", *runs))
    assert ("run-unapproved", "T1") in pairs(log.readiness().blockers)
    assert "may not" in refusal(by(log, "Eve").agree, "TP1", **SIGNED)
    by(log, "Sam Authority").agree("TP1", **SIGNED, date="2025-05-01")
    if log.show("H1").item.status != "closed":
        close(log)
    assert log.readiness().ready
    cells = [(cell.site, cell.versions, cell.state, cell.tester) for cell in log.field_test_coverage()]
    assert cells == [(None, (), "passed", "Ann"), ("Alder", ("E1 1",), "passed", "Bob")]

    log.import_files(files.csv("june.csv", LOG, "2025-06-10,14:00,U1,Repaired,New relay,OK,,"))
    (record,) = log.list("MaintenanceRecord")
    log.unlink(record.id, "WORK_ON", "U1")
    assert pairs(log.readiness().blockers) == {("unit-untested", "U1")}
    report = log.import_files(files.csv("june.csv", LOG, "2025-06-10,15:00,U1,Functional test,,Pass,,"))
    assert not report.absent
    assert log.readiness().ready
    assert not log.verify().problems


def test_an_earlier_date_cannot_carry_old_passes_over_to_another_procedure(plant, files, time):
    assert "future" in refusal(plant.agree, "TP1", **SIGNED, date="2025-06-16")
    assert "Leave out --date" in refusal(plant.agree, "M1", **SIGNED, date="2025-06-01")
    plant.agree("TP1", **SIGNED)
    plant.agree("TP1", **SIGNED, date="2025-05-01")
    assert [(one.state, one.date) for one in plant.procedure_approvals()] == [("approved", "2025-05-01")]

    time.advance(days=5)
    plant.set("TP1", {"acceptable_result": "Under 1 s"})
    assert plant.procedure_approvals()[0].state == "lapsed"
    assert "before 2025-06-20" in refusal(plant.agree, "TP1", **SIGNED, date="2025-06-19")
    plant.retire("TP1")
    plant.import_files(files.csv("new.csv", PROCEDURE[0], PROCEDURE[1].replace("TP1", "TP2")), kind="TestProcedure")
    assert "before 2025-06-15" in refusal(plant.agree, "TP2", **SIGNED, date="2025-05-01")


def test_a_procedure_that_says_too_little_cannot_be_approved(plant):
    plant.set("TP1", {"on_failure": "TBD"})
    assert "does not state: what to do on failure" in refusal(plant.agree, "TP1", **SIGNED)


def test_a_report_takes_a_stage_when_it_is_imported_or_imported_again(plant, files):
    report = files.csv("junit.xml", REPORT)
    assert "not a stage" in refusal(plant.import_files, report, stage="feild")
    plant.import_files(report, tester="Ann", ran_on=["U1"])
    plant.import_files(report, stage="SAT", procedure="TP1", ran_on=["U1"])
    assert "keep the stage 'field'" in plant.import_files(report, stage="factory", ran_on=["U1"]).warnings[0]
    (run,) = plant.list("TestRun")
    assert [run.fields[name] for name in ("stage", "tester", "procedure")] == ["field", "Ann", "TP1"]


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("2025-07-01,,U1,Repair,,,,", "in the future"),
        ("2025-06-01,,U1,Repair and test,,,,", "not an activity"),
        ("2025-06-01,,U1,Repair,,,Yes,", "not an outcome"),
        ("2025-06-01,noon,U1,Repair,,,,", "not a time"),
        ("2025-06-01,,U9,Repair,,,,", "unknown id U9"),
        ("2025-06-01,,,Repair,,,,", "'Asset No' is empty"),
        (",,U1,Repair,,,,", "gives no date"),
    ],
)
def test_a_doubtful_row_of_a_maintenance_log_is_refused(plant, files, row, problem):
    message = refusal(plant.import_files, files.csv("log.csv", LOG, row))
    assert "row 2" in message and problem in message


def test_a_failed_test_cannot_be_edited_into_a_pass(plant, files):
    plant.import_files(files.csv("log.csv", LOG, "2025-06-01,,U1,Repair,,,Fail,"))
    (record,) = plant.list("MaintenanceRecord")
    assert "cannot be changed" in refusal(plant.set, record.id, {"test_after": "pass"})


@pytest.mark.slow
def test_every_view_gives_the_rate_at_the_intervals_achieved(plant, files, time, tmp_path):
    late_proof_tests(plant, files)
    achieved = plant.fta("H1").achieved
    assert achieved.rate == pytest.approx(1e-7 * 3e-7 * 4800, rel=2e-3)
    assert (plant.fta("H1").standing, achieved.standing) == ("met", "missed")
    assert plant.fta("H1", test_interval=100).achieved is None
    words = "1.44e-10 per hour, which misses the target"
    assert words in " ".join(Cli(plant.location)("fta", "H1").stdout.split())
    assert words in Screen(plant, "fault-trees").text
    assert "Was late" in Screen(plant, "programme?tab=Maintenance").text
    plant.report("fault-tree", tmp_path / "tree.html")
    assert words in (tmp_path / "tree.html").read_text()
    plant.report("programme", tmp_path / "programme.xlsx")
    assert {"Proof tests", "Maintenance records"} <= set(openpyxl.load_workbook(tmp_path / "programme.xlsx").sheetnames)


def test_a_proof_test_is_its_owners_turn_and_then_overdue(plant, files, time):
    late_proof_tests(plant, files)
    plant.set("U1", {"owner": "Maya"})
    assert not plant.waiting_for("Maya")
    time.advance(days=82)  # 2025-09-05, the day on which it is due
    assert len(plant.waiting_for("Maya")) == 2
    assert not plant.overdue()
    time.advance(days=1)
    assert [(one.item, one.task, one.due) for one in plant.overdue()] == [("U1", "proof test", "2025-09-05")] * 2


@pytest.mark.slow
def test_the_pages_take_an_approval_and_a_field_result(plant):
    screen = Screen(plant, "item?id=TP1").press("Record agreement")
    screen.submit(
        {
            "Organisation": "The railway",
            "Reference of the letter or minutes": "Letter 4",
            "Date of the approval": "2025-05-01",
        }
    )
    screen.open("item?id=T1").press("Record result")
    screen.submit({"Outcome": "pass", "Date": "03/06/2025", "Units that were tested": ["U1"], "Stage": "field"})
    assert "Write it as YYYY-MM-DD." in screen.text and "import" not in screen.text
    screen.submit({"Date": "2025-06-03", "Tester": "Ann"})
    assert "Missing \u2713 Passed T1, 2025-06-03 E1 1" in screen.open("programme?tab=Field tests").text


@pytest.mark.slow
def test_a_filled_template_imports_and_an_exported_workbook_changes_nothing(plant, tmp_path):
    path = tmp_path / "records.xlsx"
    Cli(plant.location)("template", "maintenance records", "-o", path)
    book = openpyxl.load_workbook(path)
    sheet = book.worksheets[0]
    row = {"id": "MR1", "title": "Test", "date": "2025-06-01", "activity": "proof test", "outcome": "pass"}
    row |= {"unit": "U1", "events": "A, B"}
    for cell in sheet[1]:
        sheet.cell(2, cell.column, row.get(cell.value))
    book.save(path)
    plant.import_files(path)
    assert [(one.event, one.last) for one in plant.proof_tests()] == [("A", "2025-06-01"), ("B", "2025-06-01")]

    plant.agree("TP1", **SIGNED, date="2025-05-01")
    plant.export(tmp_path / "log.xlsx")
    report = plant.import_files(tmp_path / "log.xlsx")
    assert not report.added and not report.changed and not report.links
