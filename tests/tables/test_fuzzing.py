"""Seeded nonsense for the readers of tables, rates and dates: only haztrace's own errors may come out."""

import csv
import io
import os
import random
import zipfile
from contextlib import suppress

import pytest
import xlwt

from haztrace import InputError
from haztrace.graph_schema.dates import parse_date, span
from haztrace.graph_schema.values import parse_number
from tests.tables.support import ods_cell, write_ods

ROUNDS = int(os.environ.get("HAZTRACE_FUZZ_ROUNDS", 150))
HEADINGS = (
    *("id", "kind", "title", "from", "type", "to", "test", "outcome", "date", "Hazard", "Hazard ID", "Failure mode"),
    *("Component", "Component ID", "Function", "Item", "Sub-function", "System", "Cause", "Cause ID", "Accident"),
    *("Mitigation", "Control ID", "Requirement", "Req ID", "Test ID", "Result", "Parent", "S", "O", "Severity"),
    *("Frequency", "Risk", "Residual risk", "Threshold", "Deviation", "Guide word", "Parameter", "Description", "No"),
    *("RPN", "TC-1", "TC-2", "", "x"),
)
CELLS = (
    *("", "", "", "", "1", "2", "007", "3.1", "H-1", "H-2", "R-1", "T-1", "R-1, R-2", "M-1: Sand", "1. a\n2. b", "x"),
    *("Hazard", "Test", "VERIFIES", "pass", "2025-01-10", "03/04/2025", "I", "C", "1C", "1e-9", "n/a", "0", '"', "-"),
    *("#REF!", "Loss of power", "Legend", "\u00b2", "\u0663", "y" * 300, "1 - Locate", "Critical", "ID", "Severity"),
)
PIECES = (
    *"0123456789",
    "10",
    "99",
    "2025",
    *".,-/:+^eExT <",
    "10^",
    "\u207b\u2079",
    "/h",
    "Mar",
    "mai",
    "Z",
    "PM",
    "\u0663",
)


def nonsense_table(chance):
    width = chance.randint(2, 8)
    rows = [[chance.choice(CELLS) for _ in range(chance.randint(0, width))] for _ in range(chance.randint(1, 7))]
    rows.insert(chance.choice([0, 0, 0, 1]), chance.sample(HEADINGS, width))
    if chance.random() < 0.2:
        rows.insert(chance.randint(1, len(rows)), chance.sample(HEADINGS, width))
    return rows


@pytest.mark.slow
def test_tables_of_nonsense(local, files):
    chance, imported = random.Random(1), 0
    for _ in range(ROUNDS):
        rows, text = nonsense_table(chance), io.StringIO()
        csv.writer(text, delimiter=chance.choice(",;\t")).writerows(rows)
        name = chance.choice("abc")
        if chance.random() < 0.1:
            path = files.xlsx(f"{name}.xlsx", *rows, merges=[chance.choice(["A1:B1", "A2:A4", "A2:E2", "B1:B2"])])
        else:
            path = files.csv(f"{name}.csv", text.getvalue())
        with suppress(InputError):
            local.suggest_mapping(path)
            local.import_files(path, retire_absent=chance.random() < 0.3, overwrite=chance.random() < 0.2)
            imported += 1
    assert imported > ROUNDS // 20
    assert len({item.kind for item in local.network().items}) >= 3
    assert local.verify().ok


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
@pytest.mark.slow
def test_damaged_workbooks(local, files, suffix):
    chance = random.Random(2)
    path = files.folder / f"a.{suffix}"
    if suffix == "xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("Log")
        sheet.write(0, 0, "ID")
        sheet.write(0, 1, "Hazard")
        sheet.write_merge(1, 2, 0, 0, 7)
        sheet.write(1, 1, "Overrun")
        book.save(path)
    elif suffix == "ods":
        merged_id = ods_cell("7", 'office:value="7" table:number-rows-spanned="2"')
        write_ods(path, ods_cell("ID") + ods_cell("Hazard"), merged_id + ods_cell("Overrun"))
    else:
        files.xlsx(path.name, ["ID", "Hazard"], [7, "Overrun"], merges=["A2:A3"])
    whole = path.read_bytes()
    refused = 0
    for _ in range(ROUNDS // 3):
        path.write_bytes(
            damaged(whole, chance) if suffix == "xls" or chance.random() < 0.2 else repacked(whole, chance)
        )
        try:
            local.import_files(path, dry_run=True)
        except InputError:
            refused += 1
    assert refused
    path.write_bytes(whole)
    local.import_files(path)
    assert [(hazard.id, hazard.title) for hazard in local.list("Hazard")] == [("7", "Overrun")]


def damaged(data, chance):
    data = bytearray(data[: chance.randint(4, len(data))] if chance.random() < 0.1 else data)
    for _ in range(chance.randint(1, 4)):
        data[chance.randrange(len(data))] = chance.choice(b'09AZ<"\xff\x00-')
    return bytes(data)


def repacked(data, chance):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w") as new:
        victim = chance.choice([name for name in old.namelist() if name.startswith(("xl/", "content"))])
        for name in old.namelist():
            new.writestr(name, damaged(old.read(name), chance) if name == victim else old.read(name))
    return result.getvalue()


@pytest.mark.slow
def test_rates_and_dates_of_nonsense():
    chance = random.Random(3)
    rates = 0
    dates = 0
    starts = ("", "", "2025-01-1", "2025-01-10T1", "3 Mar 2025 1", "1e")
    for _ in range(ROUNDS * 100):
        text = chance.choice(starts) + "".join(chance.choices(PIECES, k=chance.randint(1, 9)))
        with suppress(InputError):
            assert 0 < parse_number(text, per_hour=True) < float("inf")
            rates += 1
        with suppress(InputError):
            first, last = span(parse_date(text, chance.choice([None, "dmy", "mdy"])), None)
            assert first <= last
            dates += 1
    assert rates > ROUNDS
    assert dates > ROUNDS // 10


@pytest.mark.parametrize(
    "text",
    ["Tuesday, 4 March 2025", "4. März 2025", "4 mars 2025", "04-Mar-25", "2025-Mar-04", "45720", "4th of March, 2025"],
)
def test_dates_in_words(text):
    assert parse_date(text) == "2025-03-04"
