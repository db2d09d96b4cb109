"""Risk registers and short analyses, as teams outside the railway write them."""

import openpyxl
import pytest

from tests.support import titles
from tests.tables.support import link_texts, ods_cell, told, write_ods


@pytest.mark.parametrize(("first", "count"), [("Identifier,Brief summary,Rate,Steps", 1), ("GEN,Fire,TBD,Fuse", 2)])
def test_a_first_row_of_words_above_figures_explains_the_columns(local, files, first, count):
    report = local.import_files(files.csv("a.csv", "Risk ID,Hazard,Severity,Control", first, "R-1,Slide,4,Sand"))
    assert report.added["Hazard"] == count
    assert ("explains the columns" in told(report)) == (count == 1)


def test_an_unsafe_control_action_without_a_text_is_named_by_its_parts(local, files):
    rows = ["UCA ID,Controller,Control Action,Guide Word,Hazard Ref", "UCA-1,Driver,Brake,Provided too late,H-1"]
    local.import_files(files.csv("a.csv", *rows))
    assert titles(local, "Cause") == {"UCA-1": "Driver, Brake, Provided too late"}


def test_an_id_before_a_title_in_brackets(local, files):
    local.import_files(files.csv("a.csv", "Hazard,Mitigation requirement", "H-1 (Slide),SR-1: Sand the rails"))
    assert (titles(local, "Hazard"), link_texts(local)) == ({"H-1": "Slide"}, {"SR-1 MITIGATES H-1"})


def test_a_summary_of_hazardous_events(local, files):
    local.import_files(files.csv("a.csv", "HE-ID,Hazardous event,ASIL,Assigned SG", "HE-1,Slide,B,SG-1"))
    assert link_texts(local) == {"SG-1 MITIGATES HE-1"}


def test_spanish_headings(local, files):
    header = "ID,Peligro,Medidas existentes,Medida propuesta,Media"
    rows = ["H-1,Incendio,M-1: Fusible,M-2: Detector,Foto", "H-2,Caída,Ninguna,,", "H-3,Golpe,Por definir,,"]
    local.import_files(files.csv("a.csv", header, *rows))
    assert link_texts(local) == {"M-1 MITIGATES H-1", "M-2 PROPOSED_FOR H-1"}


def test_a_percentage_is_read_as_it_is_shown(local, tmp_path):
    rows = [["id", "kind", "title", "share", "probability"], ["E-1", "FaultEvent", "Stuck", 0.2, 0.12345]]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.active["D2"].number_format = "0%"
    book.active["E2"].number_format = "0.000%"
    book.save(tmp_path / "a.xlsx")
    percent = ods_cell("7 %", 'office:value-type="percentage" office:value="0.07"')
    header = "".join(map(ods_cell, rows[0][:4]))
    write_ods(tmp_path / "b.ods", header, "".join(map(ods_cell, ("H-1", "Hazard", "Slide"))) + percent)
    local.import_files(tmp_path / "a.xlsx", tmp_path / "b.ods")
    event, hazard = (local.list(kind)[0].fields for kind in ("FaultEvent", "Hazard"))
    assert (event["share"], event["probability"], hazard["share"]) == ("20%", 0.12345, "7%")


@pytest.mark.parametrize(
    ("heading", "link"),
    [
        ("Mitigation (proposed)", "PROPOSED_FOR"),
        ("Maßnahme [Empfehlung]", "PROPOSED_FOR"),
        ("Existing controls (planned)", "MITIGATES"),
        ("Controls (if possible)", "MITIGATES"),
    ],
)
def test_a_remark_in_a_heading_may_make_its_controls_proposals(local, files, heading, link):
    local.import_files(files.csv("a.csv", f"ID,Hazard,{heading}", "H-1,Slide,M-1: Sand"))
    assert link_texts(local) == {f"M-1 {link} H-1"}


@pytest.mark.parametrize("existing", ["Existing controls", "Ist-Kontrolle"])
def test_a_second_column_beside_the_existing_controls_is_questioned(local, files, existing):
    report = local.import_files(files.csv("a.csv", f"ID,Hazard,{existing},Mitigation", "H-1,Slide,Sand,Heater"))
    assert report.added["Mitigation"] == 2
    assert len(report.warnings) == 1
    assert "column 'Mitigation' is read as controls in place" in told(report)
