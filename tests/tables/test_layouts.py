"""Worksheets laid out, headed and ranked as people do it."""

import pytest

from haztrace.ingest.tables.headings import term_of
from tests.support import refusal, titles
from tests.tables.support import edit_workbook, risks, told

HEADER = ["ID", "Hazard", "Severity", "Frequency", "Mitigation", "Risk"]
ROWS = [["H-1", "Train overruns", "I", "C", "Sand"], ["H-2", "Door opens", "II", "D", "Lock"]]


@pytest.mark.parametrize(
    ("term", "headings"),
    [
        ("hazard_id", "Hazard No.; Haz. ID; HazardID; Gefährdungs-Nr.; Risk ID; Hazard #"),
        (
            "hazard_description",
            "Hazard Descripton; Description of hazard; Gefaehrdungsbeschreibung; Description du danger",
        ),
        ("failure_mode", "Potential Failure Mode(s); Fail- ure mode; Mögliche Fehlerart; Modes de défaillance"),
        ("severity", "Severty; SEVERITY (1 - 10); S (Severity); Schadensausmaß; Gravité résiduelle; Severity 1-5"),
        ("frequency", "Likelyhood; Occurence; Eintrittswahrscheinlichkeit; Fréquence; Frequency after mitigation"),
        ("mitigation", "Existing controls; Mitigaton; Maßnahme(n); Mesures de réduction du risque; Safeguards"),
        ("", "Clause; Model; Mitigation owner; Control status; Rationale (for severity); Expected result; Section"),
    ],
)
def test_headings_however_they_are_written(term, headings):
    assert {heading: term_of(heading) for heading in headings.split("; ")} == dict.fromkeys(headings.split("; "), term)


def test_a_german_hazard_log(local, files):
    header = "Lfd. Nr.;Gefährdung;Schadensausmaß;Häufigkeit;Maßnahme"
    local.import_files(files.csv("a.csv", header, "1;Zug fährt über Halt;Katastrophal;gelegentlich;Bremse"))
    assert (titles(local, "Hazard"), risks(local)) == ({"1": "Zug fährt über Halt"}, [("Intolerable", None)])


def test_front_matter_legends_and_pick_lists_are_skipped_and_told(local, files):
    legend = [["Hazard", "Severity"], ["What may go wrong", "How bad it is"], ["Key"], ["Issue 2"], []]
    picks = [["Open", "Catastrophic", "I", "A", "Design"], ["Closed", "Critical", "II", "B", "Warning"]]
    rows = [*legend, HEADER, ROWS[0], [], ROWS[1], *[[]] * 300, *picks]
    others = {
        "Cover": [["Goal", "Be safe"], ["Test", "All"]],
        "Revision history": [["No", "Date", "Description", "Hazard ID", "Severity"], [1, "2025-01-01", "New", "H-1"]],
        "Worked example": [HEADER, ["H-1", "Other", "I", "A"]],
    }
    report = local.import_files(files.xlsx("a.xlsx", *([None, None, *row] for row in rows), other_sheets=others))
    assert report.added == {"Hazard": 2, "Mitigation": 2}
    assert all(f"sheet '{name}': skipped" in told(report) for name in others)
    assert "rows 1 to 4, a title or legend" in told(report)
    assert "rows 310 to 311, a legend, pick list" in told(report)


def test_data_far_below_is_still_data(local, files):
    assert local.import_files(files.xlsx("a.xlsx", HEADER, ROWS[0], *[[]] * 300, ROWS[1])).added["Hazard"] == 2


def test_a_legend_just_below_is_not(local, files):
    legend = [[], ["I", "Catastrophic"], ["II", "Critical"]]
    assert local.import_files(files.xlsx("a.xlsx", HEADER, *ROWS, *legend)).added["Hazard"] == 2


def test_rows_of_formulas_are_skipped_and_a_worked_out_column_can_be_done_without(local, files):
    rows = [[*row, f"=C{number}&D{number}"] for number, row in enumerate([*ROWS, *[[None] * 5] * 50], 2)]
    report = local.import_files(files.xlsx("a.xlsx", HEADER, *rows))
    assert report.added["Hazard"] == 2
    assert "rows 4 to 53, with nothing but formulas" in told(report)
    assert "column F is read as blank in rows 2 to 3" in told(report)
    saved = files.csv("b.csv", ",".join(HEADER), "H-3,Fire,I,A,,#N/A", "H-4,0,0,0,0,#N/A")
    assert local.import_files(saved).added == {"Hazard": 1}
    assert "cell C2" in refusal(local.import_files, files.xlsx("c.xlsx", HEADER, ["H-9", "Flood", "#REF!"]))


def test_a_two_row_header_names_its_columns_together(local, files):
    rows = [
        ["Hazard", None, "Control", None],
        ["ID", "Description", "ID", "Description"],
        ["H-1", "Slide", "M-1", "Sand"],
    ]
    local.import_files(files.xlsx("a.xlsx", *rows, merges=["A1:B1", "C1:D1"]))
    assert (titles(local, "Hazard"), titles(local, "Mitigation")) == ({"H-1": "Slide"}, {"M-1": "Sand"})


def test_a_second_table_further_down_has_its_own_headings(local, files):
    tests = [[], ["Tests"], ["Test ID", "Test name", "Requirement ID"], ["T-1", "Rig", "R-1"]]
    report = local.import_files(files.xlsx("a.xlsx", HEADER, *ROWS, *tests))
    assert report.added == {"Hazard": 2, "Mitigation": 2, "Requirement": 1, "Test": 1}


def test_numeric_ids_read_as_they_are_shown(local, files):
    def formats(book):
        for cell, code in (("A2", "000"), ("A4", "0.00"), ("A6", '"H-"00'), ("C2", "0.00")):
            book.active[cell].number_format = code

    rows = [[7, "a", 1e-9], [3.1, "b", 1.125], [3.1, "c"], ["61\n", "d"], [5, "e"]]
    local.import_files(edit_workbook(files.xlsx("a.xlsx", ["ID", "Hazard", "Threshold"], *rows), formats))
    assert titles(local, "Hazard") == {"007": "a", "3.1": "b", "3.10": "c", "61": "d", "H-05": "e"}
    assert [local.show(item).item.fields["threshold"] for item in ("007", "3.1")] == [1e-9, 1.125]


@pytest.mark.parametrize("rate", ["1E-8", '"1,0e-08"', "10^-8", "5 x 10⁻⁸", "2e-8/h", "< 1e-8 per hour"])
def test_a_rate_gives_its_frequency(local, files, rate):
    report = local.import_files(files.csv("a.csv", "ID,Hazard,Severity,Frequency", f"1,x,I,{rate}"))
    assert local.show("1").item.fields == {"severity": "I", "frequency": "E", "stated_frequency": rate.strip('"')}
    assert "rates per hour" in told(report)


@pytest.mark.parametrize("matrix", ["en50126", "arema"])
def test_a_risk_index_gives_both_ranks(local, files, matrix):
    local.init(matrix)
    local.import_files(files.csv("a.csv", "ID,Hazard,Initial RAC,Final RAC", "1,x,1C,IV-E"))
    assert risks(local) == [
        ("Intolerable", "Negligible") if matrix == "en50126" else ("Unacceptable", "Acceptable without review")
    ]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Severity,Frequency", ["1,A", "2,B"]),
        ("Severity,Frequency", ["II,A", "V,B"]),
        ("Severity,Frequency", ["Critical,A", "High,B", "Low,C"]),
        ("Severity,Frequency (per year)", ["I,1e-3"]),
        ("Severity,Probability", ["I,0.5", "I,0.001"]),
        ("Severity,Frequency", ["I,10-12", "I,1-5"]),
        ("Risk,Site", ["1C,", "5A,"]),
    ],
)
def test_a_rank_is_never_guessed(local, files, header, cells):
    local.import_files(
        files.csv("a.csv", f"ID,Hazard,{header}", *(f"{n},x{n},{row}" for n, row in enumerate(cells, 1)))
    )
    assert set(risks(local)) == {(None, None)}


def test_prompts_under_the_headings_and_signatures_under_the_rows(local, files):
    prompts = ["Which number?", "What could happen?", "<I to IV>", "e.g. Remote"]
    signed = [[], ["Prepared by", "Safety engineer"], ["Approved by", "Head of safety"]]
    report = local.import_files(files.xlsx("a.xlsx", HEADER, prompts, *ROWS, *signed))
    assert list(titles(local, "Hazard")) == ["H-1", "H-2"]
    assert all(place in told(report) for place in ("row 2: skipped", "rows 6 to 7"))


def test_single_letters_under_the_stage_that_they_belong_to(local, files):
    header = [",,Risk before mitigation,,,Risk after mitigation,,", "No,Hazard,F,S,R,F,S,R"]
    local.import_files(files.csv("a.csv", *header, "1,Door opens,C,I,IC,E,I,IE"))
    assert risks(local) == [("Intolerable", "Tolerable")]


@pytest.mark.parametrize("corner", ["", "Severity / Frequency"])
def test_a_matrix_with_a_vague_corner(local, files, corner):
    classes = ["", "Class,Before service", "High,never", "Low,nothing"]
    turned = files.csv("turned.csv", f"{corner},Frequent,Rare", "Catastrophic,High,High", "Minor,High,Low", *classes)
    assert "has no grid" in refusal(local.init, str(turned))
    local.init(
        str(files.csv("ours.csv", f"{corner},Catastrophic,Minor", "Frequent,High,High", "Rare,High,Low", *classes))
    )
    local.import_files(files.csv("a.csv", "ID,Hazard,Severity,Frequency", "1,Slide,Minor,Rare"))
    assert risks(local) == [("Low", None)]
