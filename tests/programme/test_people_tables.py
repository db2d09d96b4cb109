"""The examples of the manual, and the templates, really import. The tabs show what they hold."""

import re
from pathlib import Path

import openpyxl
import pytest

from tests.dashboards.support import Screen

pytestmark = pytest.mark.slow
DOCS = Path(__file__).parents[2] / "docs"
ROWS = {
    "training requirements": {"audience": "Drivers and their supervisors", "valid_months": "2 years"},
    "trainees": {"audience": "Signallers"},
    "training records": {"completed": "2025-03-14", "result": "passed", "training": "training requirements"},
    "human interfaces": {"used_by": "Drivers"},
    "human tasks": {"interface": "human interfaces"},
    "human factors answers": {"criterion": "early prompts", "answer": "not applicable"},
    "previous systems": {"traffic_before": 1e6, "traffic_unit": "train km"},
    "previous hazards": {"severity": "I - Catastrophic", "rate": 2e-6, "rate_unit": "per hour"},
    "severity costs": {"severity": "I - Catastrophic", "cost": 150000},
}


def test_each_template_comes_back_as_its_kind(local, tmp_path):
    for name, cells in ROWS.items():
        path = tmp_path / f"{name}.xlsx"
        local.template(path, name)
        book = openpyxl.load_workbook(path)
        row = {"id": name, "title": "Something"} | cells
        for heading in book.worksheets[0][1]:
            book.worksheets[0].cell(2, heading.column, row.pop(heading.value, None))
        assert not row
        book.save(path)
        assert not local.import_files(path).warnings
        assert [item.id for item in local.list(name)] == [name]
    assert local.show("training requirements").item.fields["audience"] == "train crews; supervisors"


def test_the_tabs_show_the_examples_of_the_manual(local, files, time):
    time.advance(days=365)
    items = ("S-1,System,Cab signalling,,", "H-1,Hazard,Overrun,I,F", "M-1,Mitigation,Degraded working rule,,")
    local.import_files(files.csv("items.csv", "id,kind,title,severity,residual_frequency", *items))
    text = (DOCS / "training.md").read_text(encoding="utf-8") + (DOCS / "previous-system.md").read_text("utf-8")
    for number, table in enumerate(re.findall(r"```csv\n(.*?)```", text, re.DOTALL)):
        kind = "PreviousHazard" if "Previous hazard" in table else None
        assert not local.import_files(files.csv(f"example-{number}.csv", table), kind=kind).warnings
    page = Screen(local, "programme?tab=Training")
    assert "not approved" in page.text
    assert "Ada Example" not in page.text
    page.open("programme?tab=Training&training=TR-1")
    assert "Bo Sample" in page.text
    page.press("Record agreement")
    page.submit({"Organisation": "Example Railway", "Reference of the letter or minutes": "Letter 12"})
    (training,) = local.training()
    assert (training.approval.reference, training.trained, training.supervised) == ("Letter 12", 1, 1)
    page.open("programme?tab=Human+factors")
    assert "addressed directly" in page.text
    page.open("programme?tab=Previous+system")
    assert "82,500" in page.text
