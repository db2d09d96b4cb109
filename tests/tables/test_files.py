"""Files as people really save them, and files that cannot be read."""

import zipfile
from datetime import datetime

import openpyxl
import pytest

from haztrace.ingest.files.spreadsheets import archives
from tests.support import refusal, titles

TITLE = "Zug fährt über Halt, größer als erlaubt"
CLEAN = f'id,kind,title\nH1,Hazard,"{TITLE}"\n'
HEADER = ["id", "kind", "title"]


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        f"id;kind;title\nH1;Hazard;{TITLE}".encode(),
        f"sep=;\nid;kind;title\nH1;Hazard;{TITLE}".encode(),
        f"ID\tKind \t TITLE\n H1\u00a0\thazard\t{TITLE}\t\t\n\t\t\n".encode(),
        f"My hazards; issue 2,,\n\n{CLEAN}\n\nid,kind,title\n".encode(),
        f',,title,id,kind\n,,"{TITLE}",H1,Hazard\n'.encode(),
    ],
)
def test_saved_any_usual_way(local, tmp_path, data):
    (tmp_path / "items.csv").write_bytes(data)
    local.import_files(tmp_path / "items.csv")
    assert [(item.id, item.title, item.fields) for item in local.list("Hazard")] == [("H1", TITLE, {})]


def test_a_code_page_is_told_and_can_be_named(local, files):
    table = files.csv("items.csv", "id,kind,title", "H1,Hazard,Pociąg mija semafor", encoding="cp1250")
    assert "--encoding" in local.import_files(table, dry_run=True).warnings[0]
    local.import_files(table, encoding="cp1250")
    assert titles(local, "Hazard") == {"H1": "Pociąg mija semafor"}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is empty"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "password"),
        (b"PK\x03\x04cut", "cut short"),
        (b"\x01\x02\x00\x00\x00\x00", "neither text nor"),
        (b"a,b\n1,2\n", "no table is recognised"),
        (b'id,kind,title\nH1,Hazard,"open\nH2,Hazard,swallowed\n', "row 2: a quotation mark is not closed"),
        (b"id,kind,title\nH1,Hazard,one, two\n", "row 2: there are more cells than headings"),
        (b"id,kind,title,Title\nH1,Hazard,a,b\n", "two columns are headed"),
        (b"id,kind,title\nH1,Hazard," + b"x" * 200_000, "longer than"),
        (b"id,kind,title" + b",x" * 2000, "1,000 columns"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unreadable_files_are_named_with_the_cause(local, tmp_path, data, message):
    (tmp_path / "bad.csv").write_bytes(data)
    problem = refusal(local.import_files, tmp_path / "bad.csv")
    assert problem.startswith("bad.csv")
    assert message in problem
    assert [path.name for path in tmp_path.iterdir()] == ["bad.csv"]


def test_a_workbook_of_plain_tables_whatever_its_name(local, files):
    runs = [["test", "outcome", "date"], [12, "pass", datetime(2025, 1, 10)]]
    book = files.xlsx("misnamed.csv", HEADER, [12, "Test", "x"], other_sheets={"Runs": runs, "Cover": [["Issue 2"]]})
    report = local.import_files(book)
    assert local.trace("12").verdict == "verified"
    assert "sheet 'Cover': skipped" in report.warnings[0]
    assert "Its sheets are 'Sheet', 'Runs', 'Cover'" in refusal(local.import_files, book, sheet="Other")


def test_a_hidden_sheet_is_read_only_when_named(local, files):
    path = files.xlsx("a.xlsx", HEADER, ["H1", "Hazard", "x"], other_sheets={"Old": [HEADER, ["H2", "Hazard", "y"]]})
    book = openpyxl.load_workbook(path)
    book["Old"].sheet_state = "hidden"
    book.save(path)
    assert "it is hidden" in local.import_files(path).warnings[0]
    assert local.import_files(path, sheet="old").added == {"Hazard": 1}


@pytest.mark.parametrize(("cell", "message"), [("#REF!", "an Excel error"), ("=A1", "never calculated")])
def test_a_cell_without_a_value_is_not_taken_for_blank(local, files, cell, message):
    problem = refusal(local.import_files, files.xlsx("a.xlsx", [*HEADER, "severity"], ["H1", "Hazard", "x", cell]))
    assert "cell D2" in problem
    assert message in problem


def test_a_stray_cell_far_away_is_refused_before_it_fills_the_memory(local, tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "id", "x"
    book.save(tmp_path / "a.xlsx")
    assert "past the limit" in refusal(local.import_files, tmp_path / "a.xlsx")


def test_a_workbook_that_unpacks_too_far(local, files, monkeypatch):
    monkeypatch.setattr(archives, "MAX_EXPANDED_BYTES", 2**20)
    path = files.xlsx("a.xlsx", HEADER)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/filler.xml", bytes(2**21))
    assert "unpacks to more than 1 MB" in refusal(local.import_files, path)
