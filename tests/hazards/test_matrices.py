import math

import pytest

from haztrace.graph_schema.matrices import MATRICES
from tests.hazards.support import blockers, by, staff
from tests.support import pairs, refusal
from tests.test_schema import CELLS

BANDS = {
    "en50126": {"A": 1e-4, "B": 1e-5, "C": 1e-6, "D": 1e-7, "E": 1e-8, "F": 0},
    "arema": {"A": 1e-3, "B": 1e-5, "C": 1e-7, "D": 1e-9, "E": 0},
    "rspp": {"A": 1e-2, "B": 1e-4, "C": 1e-6, "D": 1e-8, "E": 0},
}
NEEDS = {
    "en50126": {"Intolerable": "never", "Undesirable": "agree"},
    "arema": {"Unacceptable": "never", "Undesirable": "agree", "Acceptable with review": "notify"},
    "rspp": {"Unacceptable": "never", "Acceptable with review": "agree"},
}
OWN = [
    "Frequency,Rate from,Rate to,S1 Multiple deaths,S2 Injury,S3 Delay",
    "F1 Very likely,1e-4,,High,High,Medium",
    "F2 Likely,1e-7,1e-4,High,Medium,Low",
    "F3 Rare,0,1e-7,Medium,Low,Low",
    "Safety critical,,,yes,no,no",
    "",
    "Class,Before service",
    "High,never",
    "Medium,agreement",
    "Low,nothing",
]


@pytest.mark.parametrize("name", MATRICES)
def test_a_rate_on_a_boundary_takes_the_worse_band(name):
    matrix, codes = MATRICES[name], list(BANDS[name])
    for at, (code, start) in enumerate(BANDS[name].items()):
        assert matrix.frequency_of(start) == code
        assert matrix.band(code) == (start, BANDS[name][codes[at - 1]] if at else math.inf)
        assert not start or matrix.frequency_of(start * 0.999) == codes[at + 1]


@pytest.mark.parametrize("name", MATRICES)
def test_every_cell_asks_for_what_its_class_needs(local, files, name):
    risks = {cell: risk for risk, cells in CELLS[name].items() for cell in cells.split()}
    rows = (f"{cell},Hazard,Fictional,{cell[:-1]},{cell[-1]},Designed out" for cell in risks)
    local.init(name)
    local.import_files(
        files.csv("h.csv", "id,kind,title,residual_severity,residual_frequency,no_mitigation_reason", *rows)
    )
    staff(local)
    for sheet in local.sheets():
        cell = sheet.hazard.id
        needs, objections = NEEDS[name].get(risks[cell]), sheet.missing[:-2]
        assert sheet.hazard.residual_risk == risks[cell]
        assert sheet.hazard.safety_critical == (cell[:-1] in ("I", "II", "1", "2"))
        assert [needs in objection for objection in objections] == ([True] if needs else [])


def test_a_notice_is_no_agreement_and_an_agreement_is_to_one_risk(local):
    local.init("arema")
    local.add("Hazard", "H1", {"title": "A", "residual_severity": "2", "residual_frequency": "C"})
    local.notify("H1", party="Railway", reference="Letter 1")
    assert ("residual-risk-unagreed", "H1") in blockers(local)
    local.agree("H1", party="Railway", reference="Letter 2")
    assert ("residual-risk-unagreed", "H1") not in blockers(local)
    local.set("H1", {"residual_severity": "1", "residual_frequency": "D"})
    assert ("residual-risk-unagreed", "H1") in blockers(local)
    local.set("H1", {"residual_frequency": "A"})
    assert "no agreement makes" in refusal(local.agree, "H1", party="Railway", reference="Letter 3")
    staff(local)
    assert "may not" in refusal(by(local, "Eve").notify, "H1", party="Railway", reference="Letter 4")


def test_an_own_matrix_lives_in_the_journal(log, files):
    path = files.csv("ours.csv", *OWN)
    log.init(str(path))
    path.unlink()
    log.add("Hazard", "H1", {"title": "A", "severity": "Multiple deaths", "frequency": "F1 - very likely"})
    log.add("Hazard", "H2", {"title": "B", "severity": "s2", "frequency": "Likely"})
    assert [(h.initial_risk, h.safety_critical) for h in log.list("Hazard")] == [("High", True), ("Medium", False)]
    assert log.as_of(1).matrix().rates_from == {"F1": 1e-4, "F2": 1e-7, "F3": 0}


def test_a_matrix_may_be_laid_out_either_way_round(local, files):
    grid = [["Our matrix"], [None, "Likelihood", "Delay (S3)", "Injury (S2)", "Multiple deaths (S1)", "Notes"]]
    grid += [[None, "Rare", "Low", None, "Medium"], [None, "Likely", "low", "Medium", "High", "Yearly"]]
    classes = [["Class", "Before service"], ["Low", "Nothing"], ["Medium", "Agreement"], ["High", "Never"]]
    local.init(str(files.xlsx("ours.xlsx", *grid, merges=["C3:D3"], other_sheets={"Classes": classes})))
    assert [list(row.items()) for row in local.matrix().cells.values()] == [
        [("S1", "High"), ("S2", "Medium"), ("S3", "Low")],
        [("S1", "Medium"), ("S2", "Low"), ("S3", "Low")],
    ]


@pytest.mark.parametrize(
    ("row", "text", "complaint"),
    [
        (2, "F2 Likely,1e-7,1e-4,High,,Low", "row 3: the cell for Injury and Likely is a hole"),
        (2, "F2 Likely,1e-7,1e-4,High,Medium/Low,Low", "not one listed class"),
        (2, "F2 Likely,1e-7,1e-5,High,Medium,Low", "leave a hole between 1e-05 and 0.0001"),
        (2, "F2 Likely,1e-7,1e-3,High,Medium,Low", "overlap between"),
        (2, "F2 Likely,1e-4,,High,Medium,Low", "both begin at"),
        (2, "F1 Likely,1e-7,1e-4,High,Medium,Low", "frequencies overlap"),
        (2, "F2 Likely,often,1e-4,High,Medium,Low", "not a number"),
        (2, "F2 Likely,1e-7,1e-4,High,Medium,Low,Low", "no severity above it"),
        (3, "F3 Rare,1e-9,1e-7,Medium,Low,Low", "hole below 1e-09"),
        (1, "F1 Very likely,1e-4,1,High,High,Medium", "hole above 1"),
        (3, "F3 Rare,0,1e-7,Medium,High,Low", "a greater risk"),
        (4, "Safety critical,,,no,yes,no", "under the worst"),
        (6, "Classes", "no table of classes"),
        (8, "Medium,ask", "needs before service"),
        (8, "High,agreement", "listed twice"),
    ],
)
def test_a_faulty_matrix_starts_no_log(local, files, row, text, complaint):
    assert complaint in refusal(local.init, str(files.csv("ours.csv", *OWN[:row], text, *OWN[row + 1 :])))
    assert not local.exists()


def test_a_stated_class_that_differs_is_a_finding(local, files):
    stated = {
        "H1": "Tolerable",
        "H2": "intolerable",
        "H3": "Acceptable",
        "H4": "I-C",
        "H5": "IV-F",
        "H6": "Not tolerable",
    }
    rows = (f"{item},Hazard,Fictional,I,C,{risk}" for item, risk in stated.items())
    local.import_files(files.csv("h.csv", "id,kind,title,severity,frequency,initial_risk", *rows))
    assert {item for rule, item in pairs(local.check()) if rule == "risk-misstated"} == {"H1", "H3", "H5"}
    assert {hazard.initial_risk for hazard in local.list("Hazard")} == {"Intolerable"}
