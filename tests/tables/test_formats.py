"""XLS and ODS workbooks, files that are something else, and progress."""

import zipfile
from datetime import date

import pytest
import xlwt

from haztrace.cli import importing_views
from tests.support import Cli, refusal, titles
from tests.tables.support import ods_cell, risks, write_ods

HEADER = "".join(map(ods_cell, ("ID", "Hazard", "Severity", "Frequency")))


def test_xls_with_merges_formats_dates_and_a_hidden_sheet(local, tmp_path):
    book = xlwt.Workbook()
    log, old = book.add_sheet("Log"), book.add_sheet("Old")
    old.visibility = 1
    for sheet in (log, old):
        for column, heading in enumerate(("ID", "Hazard", "Severity", "Frequency", "Seen")):
            sheet.write(0, column, heading)
    for row, title in ((1, "Slide"), (2, "Fire")):
        log.write(row, 0, row, xlwt.easyxf(num_format_str="000"))
        log.write(row, 1, title)
        log.write(row, 3, "C")
    log.write_merge(1, 2, 2, 2, "I")
    log.write(1, 4, date(2025, 3, 4), xlwt.easyxf(num_format_str="DD/MM/YYYY"))
    book.save(tmp_path / "a.xls")
    assert "it is hidden" in local.import_files(tmp_path / "a.xls").warnings[0]
    assert (titles(local, "Hazard"), risks(local)) == ({"001": "Slide", "002": "Fire"}, [("Intolerable", None)] * 2)
    assert local.show("001").item.fields["Seen"] == "2025-03-04"
    (tmp_path / "cut.xls").write_bytes((tmp_path / "a.xls").read_bytes()[:900])
    assert "cut short" in refusal(local.import_files, tmp_path / "cut.xls")


def test_ods_with_merges_formats_and_rows_repeated_to_the_edge(local, tmp_path):
    first = ods_cell("007", 'office:value-type="float" office:value="7"') + ods_cell("Slide")
    first += ods_cell("I", 'table:number-rows-spanned="2"') + ods_cell("0.00", 'office:value="2e-6"')
    second = ods_cell("8") + ods_cell("Fire") + "<table:covered-table-cell/>" + ods_cell("C")
    rest = ods_cell("", 'table:number-columns-repeated="16384"'), 'table:number-rows-repeated="1048570"'
    local.import_files(write_ods(tmp_path / "a.ods", HEADER, first, second, rest))
    assert (titles(local, "Hazard"), risks(local)) == ({"007": "Slide", "8": "Fire"}, [("Intolerable", None)] * 2)


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ([(ods_cell("x", 'table:number-columns-repeated="900"'), 'table:number-rows-repeated="999999"')], {}, "limit"),
        ([], {"manifest": "<encryption-data/>"}, "has a password"),
        ([], {"prologue": '<!DOCTYPE x [<!ENTITY a "b">]>'}, "entities"),
        (["<table:table-cell>"], {}, "damaged"),
    ],
)
def test_an_ods_that_cannot_be_read(local, tmp_path, rows, options, message):
    assert message in refusal(local.import_files, write_ods(tmp_path / "a.ods", HEADER, *rows, **options))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"%PDF-1.7 ...", "is a PDF"),
        (b"<html><table><tr><td>ID", "is a web page"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "a.xlsx has a password"),
        ("word/document.xml", "is a text document"),
        ("xl/workbook.bin", "XLSB"),
        ("log.csv", "Unpack it"),
    ],
)
def test_a_misnamed_file_is_told_for_what_it_is(local, tmp_path, content, message):
    if isinstance(content, bytes):
        (tmp_path / "a.xlsx").write_bytes(content)
    else:
        with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as archive:
            archive.writestr(content, "x")
    assert message in refusal(local.import_files, tmp_path / "a.xlsx")


def test_only_a_long_import_shows_progress(files, monkeypatch):
    table = files.csv("a.csv", "id,kind,title", "H1,Hazard,x")
    monkeypatch.setattr(importing_views, "_QUIET_SECONDS", 3600)
    assert "..." not in Cli("a.db")("import", table).stderr
    monkeypatch.setattr(importing_views, "_QUIET_SECONDS", 0)
    result = Cli("b.db")("import", table, "--json")
    assert result.stderr.startswith("Reading a.csv...\nComparing")
    assert result.stdout.startswith("{")
