"""Training in a log: its tables, its approval, its due dates, and the names in it. The people are fictional."""

import zipfile
from datetime import date, timedelta

import openpyxl
import pytest

import haztrace
from tests.hazards.support import blockers, by
from tests.programme.support import ready_project, require
from tests.reports.support import text_of
from tests.support import refusal

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("time")]
COURSES = (
    "Course code,Course,Target audience,Activity,Initial / continuing,Validity (years),Mitigation,Owner",
    'TR1,"Degraded working, by day",Drivers,Normal operation / abnormal operation,Refresher,2,M1,Eve',
)
RECORDS = "Employee No.,Name,Role,Course,Date completed,Expiry date,Status"


def day(offset):
    return (date(2025, 6, 15) + timedelta(days=offset)).isoformat()


def trained(log, files):
    ready_project(log, files)
    row = f'1001,Ada Zyxwvu,Driver,"Degraded working, by day",{day(-100)},{day(30)},Pass'
    log.import_files(files.csv("courses.csv", *COURSES), files.csv("records.csv", RECORDS, row))
    return log


def approve(log):
    by(log, "Sam Authority").agree("TR1", party="Railway", reference="Letter 12")


def test_from_unapproved_to_ready_to_expired(log, files, time):
    trained(log, files)
    assert log.readiness().ready
    require(log, "training")
    assert blockers(log) == {("training-unapproved", "M1")}
    assert ("training-unapproved", "M1") in [(one.rule, one.item) for one in log.sheet("H1").outstanding]
    assert refusal(by(log, "Eve").agree, "TR1", party="Railway", reference="Letter 12")
    approve(log)
    assert log.readiness().ready
    (status,) = log.training()
    assert (status.trained, status.valid_months, status.next_expiry, status.people) == (1, 24, day(30), ())
    assert "TR1" in str(by(log, "Eve").waiting_for().to_json())
    assert not log.overdue()
    time.advance(days=32)
    assert blockers(log) == {("training-lacking", "M1")}
    overdue = str(log.overdue().to_json())
    assert "1 person" in overdue
    assert "Zyxwvu" not in overdue
    log.set("TR1", {"valid_months": "3 years"})
    assert log.training()[0].approval_lapsed


@pytest.mark.parametrize("forget", [("retire", "TR1"), ("unlink", "TR1", "TRAINS_FOR", "M1")])
@pytest.mark.parametrize(("who", "left"), [("Eve", {("training-missing", "M1")}), ("Sam Authority", set())])
def test_dropping_training_takes_an_approver(local, files, forget, who, left):
    require(trained(local, files), "training")
    getattr(by(local, who), forget[0])(*forget[1:], why="The design now prevents it")
    assert blockers(local) == left


def test_training_is_approved_only_when_it_is_complete(local):
    local.init()
    local.add("TrainingRequirement", "TR1", {"title": "Course", "audience": "crews", "training_type": "initial"})
    assert "activity" in refusal(local.agree, "TR1", party="Railway", reference="Letter 12")


def test_nothing_names_a_person_unless_asked(local, files, tmp_path):
    log = trained(local, files)
    require(log, "training")
    log.add("Trainee", "Bo Zyxwvu", {"title": "Bo Zyxwvu", "audience": "train crews"})
    log.add("Document", "D9", {"title": "Certificate"})
    log.link("D9", "SUPPORTS", "Bo Zyxwvu")
    assert "backup.jsonl holds the names" in log.report("dossier", tmp_path / "dossier.zip").warnings[0]
    for name in ("log.xlsx", "log.graphml", "log.reqif"):
        log.export(tmp_path / name)
    with zipfile.ZipFile(tmp_path / "dossier.zip") as archive:
        archive.extractall(tmp_path / "dossier")
    naming = []
    for path in (*tmp_path.glob("log.[xgr]*"), *(tmp_path / "dossier").rglob("*.*")):
        is_packed = path.suffix in (".xlsx", ".docx")
        if path.suffix != ".pdf" and "Zyxwvu" in (text_of(path) if is_packed else path.read_text(encoding="utf-8")):
            naming.append(path.name)
    assert naming == ["backup.jsonl"]
    assert "1 trainee and 1 training record" in text_of(tmp_path / "log.xlsx")
    assert "1 trainee and 1 training record" in (tmp_path / "log.graphml").read_text(encoding="utf-8")
    for name in ("programme", "diff"):
        log.report(name, tmp_path / "named.html", names=True)
        assert "Ada Zyxwvu" in text_of(tmp_path / "named.html")
    log.export(tmp_path / "named.graphml", names=True)
    assert "Ada Zyxwvu" in (tmp_path / "named.graphml").read_text(encoding="utf-8")


def test_an_exported_workbook_loses_no_record(local, files, tmp_path):
    log = trained(local, files)
    before = log.training(names=True)
    for names in (False, True):
        log.export(tmp_path / "log.xlsx", names=names)
        report = log.import_files(tmp_path / "log.xlsx", retire_absent=True)
        assert not (report.absent or report.absent_links or report.changed)
        assert log.training(names=True) == before
    book = openpyxl.load_workbook(tmp_path / "log.xlsx")
    book["Links"].delete_rows(next(row[0].row for row in book["Links"] if row[1].value == "TRAINED_IN"))
    book.save(tmp_path / "log.xlsx")
    assert log.import_files(tmp_path / "log.xlsx", dry_run=True).absent_links
    log.export(tmp_path / "log.xlsx")
    with haztrace.open(tmp_path / "other.db") as other:
        assert "without its trainees" in " ".join(other.import_files(tmp_path / "log.xlsx").warnings)


def test_a_table_imported_again_adds_nothing_and_a_corrected_row_is_reported(local, files):
    log = trained(local, files)
    assert not log.import_files(files.folder / "records.csv").added
    report = log.import_files(files.csv("records.csv", RECORDS, f"1001,Ada Zyxwvu,Driver,TR1,{day(-99)},n/a,Pass"))
    assert (report.added, len(report.absent)) == ({"TrainingRecord": 1}, 1)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("1,Bo,Clerk,TR1,2025-01-01,,Pass", "'Clerk' is not an audience"),
        ("1,Bo,Driver,TR9,2025-01-01,,Pass", "unknown id TR9"),
        ("1,Bo,Driver,TR1,2025-01-01,,Pass?", "not a result of training"),
        ("1,Bo,Driver,TR1,01/02/2025,,Pass", "day first or month first"),
        ("1,,Driver,TR1,2025-01-01,,Pass", "'Name' is empty"),
    ],
)
def test_a_doubtful_row_is_refused(local, files, row, words):
    paths = files.csv("courses.csv", COURSES[0], COURSES[1].replace("M1", "")), files.csv("records.csv", RECORDS, row)
    message = refusal(local.import_files, *paths)
    assert "records.csv, row 2" in message
    assert words in message


def test_a_sheet_with_another_reading_keeps_it(local, files):
    path = files.csv("training.csv", "ID,Training requirement,Audience,Activity", "TR1,Degraded working,Crews,Repair")
    report = local.import_files(path, dry_run=True)
    assert report.added == {"Requirement": 1}
    assert "--kind TrainingRequirement" in " ".join(report.warnings)
    assert local.import_files(path, kind="training requirement").added == {"TrainingRequirement": 1}
    sheets = {"Training": [["Name", "Course", "Date"], ["Bo", "First aid", "2025-01-01"]]}
    report = local.import_files(files.xlsx("log.xlsx", ["Hazard ID", "Hazard"], ["H1", "Fire"], other_sheets=sheets))
    assert report.added == {"Hazard": 1}
    assert "training records table" in " ".join(report.warnings)


def test_every_method_of_identification_is_accepted(local, files):
    local.init()
    methods = ("PHA", "functional fault tree", "SSHA", "O&SHA", "FHA", "engineering judgement", "similar systems")
    methods += ("performance expectations", "standards", "interviews", "checklists", "accident and near-miss history")
    methods += ("outside influences", "every phase of implementation", "common causes", "brainstorming", "HAZOP")
    rows = [f"T{number},{method},Signaller" for number, method in enumerate(methods)]
    assert local.import_files(files.csv("found.csv", "ID,Method,Attendees", *rows)).added == {"Identification": 17}
    for number, method in enumerate(methods):
        local.record_identification(f"I{number}", method, attendees=["Signaller"])
    assert local.show("I16").item.title == "HAZOP"
    assert "not an identification method" in refusal(local.record_identification, "I99", "guessing")
