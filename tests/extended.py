"""What the examples of docs/extending.md give. test_extending.py runs these tests in its copy of the source."""

import openpyxl
import pytest

from tests.dashboards.support import Screen
from tests.support import CHAIN, Cli, pairs, refusal

HEADINGS = "id,kind,title,date,result,minutes,mitigation"


@pytest.fixture
def drilled(local, files):
    local.import_files(*files.graph(f"{CHAIN}; M2", "T1 pass 2025-01-10"))
    local.template("blank.xlsx", "drills")
    book = openpyxl.load_workbook("blank.xlsx")
    for row in (
        {"id": "DR-1", "title": "Evacuation", "result": "Unsatisfactory", "minutes": 45, "mitigation": "M1; M2"},
        {"id": "DR-2", "title": "Tunnel fire", "result": "satisfactory", "date": "2025-02-01"},
    ):
        book["Drills"].append([row.get(cell.value) for cell in book["Drills"][1]])
    book.save("drills.xlsx")
    local.import_files("drills.xlsx")
    return local


def test_the_field_is_declared(drilled):
    drilled.set("T1", {"witness": "The assessor"})
    assert drilled.cypher("MATCH (t:Test) RETURN t.witness AS who").rows == ({"who": "The assessor"},)
    assert drilled.cypher("MATCH (t:Test) RETURN t.custom_witness AS who").rows == ({"who": "The assessor"},)
    assert drilled.trace("H1").verdict == "stale"  # it is meaningful, as the custom field was


def test_the_kind_is_imported_listed_and_edited(drilled):
    assert [(drill.id, drill.fields.get("minutes")) for drill in drilled.list("drills")] == [
        ("DR-1", 45),
        ("DR-2", None),
    ]
    assert {link.to_id for link in drilled.show("DR-1").links} == {"M1", "M2"}
    listed = Cli(drilled.location)("list", "drills").stdout
    assert all(text in listed for text in ("Evacuation", "Result", "unsatisfactory", "45", "2025-02-01"))
    assert "satisfactory, unsatisfactory" in refusal(drilled.set, "DR-1", {"result": "fine"})
    drilled.set("DR-1", {"result": "satisfactory"})
    assert drilled.trace("H1").verdict == "stale"


@pytest.mark.parametrize("revised", ["drills.csv", "drills 2.csv"])
def test_a_link_that_leaves_its_column_is_missed(local, files, revised):
    local.import_files(*files.graph("M1; M2"))
    same = "DR-2,Drill,Rescue,,,,M1"
    local.import_files(files.csv("drills.csv", HEADINGS, "DR-1,,Evacuation,,,,M1", same))
    local.import_files(files.csv(revised, HEADINGS, "DR-1,Drill,Evacuation,,,,M2", same), retire_absent=True)
    assert [link.to_id for link in local.show("DR-1").links] == ["M2"]


def test_the_kind_is_exported_and_read_back(drilled):
    drilled.export("log.xlsx")
    book = openpyxl.load_workbook("log.xlsx")
    book["Drill"]["C3"] = "Fire in a tunnel"
    book.save("log.xlsx")
    drilled.import_files("log.xlsx")
    assert drilled.show("DR-2").item.title == "Fire in a tunnel"


def test_the_kind_is_reported(drilled):
    Cli(drilled.location)("report", "hazard-log", "-o", "report.xlsx")
    rows = list(openpyxl.load_workbook("report.xlsx")["Drills"].values)
    assert ("Id", "Title", "Date", "Result", "Time taken (minutes)", "Supports") in rows
    assert ("DR-1", "Evacuation", None, "unsatisfactory", "45", "M1, M2") in rows


def test_the_rule_blocks_service_until_it_is_waived(drilled):
    finding = ("drill-unsatisfactory", "DR-1")
    assert finding in pairs(drilled.check()) and finding in pairs(drilled.readiness().blockers)
    assert "Drill DR-2 practises no mitigation." in [one.message for one in drilled.check()]
    drilled.set_roles("tester", "safety authority")
    drilled.waive(*finding, why="A repeat is booked")
    assert finding not in pairs(drilled.check()) | pairs(drilled.readiness().blockers)


def test_the_kind_has_a_list_and_a_form(drilled):
    screen = Screen(drilled, "items?kind=Drill")
    assert screen.listed() == ["DR-1", "DR-2"]
    screen.press("New drill").submit({"Id": "DR-3", "Title": "Rescue", "Time taken (minutes)": "12"})
    assert drilled.show("DR-3").item.fields == {"minutes": 12}
