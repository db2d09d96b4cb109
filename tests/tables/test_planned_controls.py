"""Controls that a sheet only plans, and rows that it dismisses. All data are fictional."""

import pytest

from tests.tables.support import link_texts, told
from tests.tables.test_upper_headings import control_links

FMEA = ["Nr", "Bauteil", "Fehlerart", "Vermeidungsmaßnahme"]


@pytest.mark.parametrize(
    "first, second", [("In place", "To be implemented"), ("Existing", "Future"), ("Current", "Recommended")]
)
def test_lower_headings_part_controls_in_place_from_planned_ones(local, files, first, second):
    header = (["ID", "Hazard", "Control measures"], [None, None, first, second])
    row = ["H-1", "Flood", "M-1: Drains", "M-2: Pumps"]
    local.import_files(files.xlsx("a.xlsx", *header, row, merges=("A1:A2", "B1:B2", "C1:D1")))
    assert control_links(local) == {"M-1 MITIGATES H-1", "M-2 PROPOSED_FOR H-1"}


def test_beside_a_description_the_same_headings_give_a_status(local, files):
    header = (["ID", "Hazard", "Control measures"], [None, None, "Description", "In place", "To be implemented"])
    row = ["H-1", "Flood", "M-1: Drains", "No", "Next spring"]
    local.import_files(files.xlsx("a.xlsx", *header, row, merges=("A1:A2", "B1:B2", "C1:E1")))
    assert link_texts(local) == {"M-1 PROPOSED_FOR H-1"}


@pytest.mark.parametrize(
    "heading",
    [
        "Controls to be implemented",
        "Controls (to be implemented)",
        "Control measures to be put in place",
        "Controls to be developed",
        "Mitigation to be considered",
        "Controls (not in place)",
        "Missing controls",
        "Rejected mitigations",
        "Candidate mitigations",
        "Pending mitigations",
        "Mesures à mettre en place",
        "Umzusetzende Maßnahmen",
    ],
)
def test_controls_whose_heading_says_they_are_not_there_are_proposals(local, files, heading):
    local.import_files(files.csv("a.csv", f"ID,Hazard,{heading}", "H-1,Flood,M-1: Drains"))
    assert control_links(local) == {"M-1 PROPOSED_FOR H-1"}


@pytest.mark.parametrize(
    "heading", ["Failed barriers", "Deferred mitigations", "Optional safeguards", "Old controls", "Mitigation (draft)"]
)
def test_a_word_that_may_deny_the_controls_gets_a_warning(local, files, heading):
    report = local.import_files(files.csv("a.csv", f"ID,Hazard,{heading}", "H-1,Flood,M-1: Drains"))
    assert f"'{heading}' is read as controls in place" in told(report)


@pytest.mark.parametrize(
    "heading", ["Software mitigation", "Safeguards (engineering)", "Existing depot controls", "Mitigation (see note 4)"]
)
def test_a_word_for_the_sort_of_control_gets_none(local, files, heading):
    report = local.import_files(files.csv("a.csv", f"ID,Hazard,{heading}", "H-1,Flood,M-1: Drains"))
    assert control_links(local) == {"M-1 MITIGATES H-1"}
    assert "is read as controls in place" not in told(report)


def test_the_columns_of_a_revised_state_are_proposals(local, files):
    upper = [*FMEA[:3], "Anfangsstand", None, "Änderungsstand"]
    lower = [None, None, None, *["Vermeidungsmaßnahme", "RPZ"] * 2]
    row = ["F-1", "Motor", "Blockiert", "M-1: Norm", 90, "M-2: Dichtung", 30]
    local.import_files(files.xlsx("a.xlsx", upper, lower, row, merges=("A1:A2", "B1:B2", "C1:C2", "D1:E1", "F1:G1")))
    assert control_links(local) == {"M-1 MITIGATES F-1", "M-2 PROPOSED_FOR F-1"}


def test_the_revision_of_the_document_proposes_nothing(local, files):
    title = ["Türantrieb", None, None, "Änderungsstand: 05.06.2024"]
    local.import_files(files.xlsx("a.xlsx", title, FMEA, ["F-1", "Motor", "Blockiert", "M-1: Norm"]))
    assert control_links(local) == {"M-1 MITIGATES F-1"}


@pytest.mark.parametrize(
    "rows",
    [
        [["M-1: Norm"], ["Änderungsstand: 05.06.2024"], ["M-2: Dichtung"]],
        [["M-1: Norm", "Anfangsstand"], ["M-2: Dichtung", "Änderungsstand"]],
        [["Anfangsstand: 01.02.2024\nM-1: Norm\nÄnderungsstand: 05.06.2024\nM-2: Dichtung"]],
    ],
)
def test_a_revised_state_lasts_until_the_next_failure_mode(local, files, rows):
    further = [[None, None, None, *row] for row in rows[1:]]
    body = (["F-1", "Motor", "Blockiert", *rows[0]], *further, ["F-2", "Riemen", "Reißt", "M-3: Werkstoff"])
    local.import_files(files.xlsx("a.xlsx", [*FMEA, "Stand"], *body))
    assert control_links(local) == {"M-1 MITIGATES F-1", "M-2 PROPOSED_FOR F-1", "M-3 MITIGATES F-2"}


def test_a_test_among_additional_controls_does_not_verify_the_existing_ones(local, files):
    header = (["ID", "Hazard", "Existing controls", "Additional controls"], [None, None, None, "Design", "Test"])
    row = ["H-1", "Wrong patient", "M-1: Banner", "M-2: Photo", "Ward trial"]
    report = local.import_files(files.xlsx("a.xlsx", *header, row, merges=("A1:A2", "B1:B2", "C1:C2", "D1:E1")))
    assert not [link for link in link_texts(local) if "VERIFIES" in link]
    assert "column 'Test' is only kept as text" in told(report)


def test_a_dismissed_deviation_gets_a_warning(local, files):
    rows = ("1,No flow,Pump trips,Alarm", "2,Reverse flow,Not credible,")
    report = local.import_files(files.csv("a.csv", "No,Deviation,Cause,Safeguards", *rows))
    assert "says 'Not credible' in row 3. Such a row is still read as a hazard" in told(report)


def test_a_row_of_information_among_requirements_gets_a_warning(local, files):
    rows = ("SRS-1,This covers the doors.,Information", "SRS-2,Doors shall lock.,Requirement")
    report = local.import_files(files.csv("a.csv", "ID,Requirement,Object Type", *rows))
    assert "says 'Information' in row 2. Such a row is still read as a requirement" in told(report)


def test_a_failure_mode_may_be_asked_for_in_plain_words(local, files):
    local.import_files(files.csv("a.csv", "ID,Part,How could it fail?,Mitigation", "F-1,Chain,Snaps,M-1: Guard"))
    assert [item.title for item in local.list("Cause")] == ["Snaps"]
