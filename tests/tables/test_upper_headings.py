"""What an upper heading, a status or a sheet's name says about the cells below it. All data are fictional."""

import pytest

from tests.tables.support import link_texts, told
from tests.tables.test_workbooks import CURRENT, ids, titles


def control_links(log):
    return {link for link in link_texts(log) if link.startswith("M-")}


def test_controls_under_an_upper_heading_of_proposals_are_proposals(local, files):
    header = (["ID", "Hazard", "Existing", None, "Proposed"], [None, None, "Controls", "Risk", "Controls", "Risk"])
    row = ["H-1", "Flood", "M-1: Drains", "High", "M-2: Pumps", "Low"]
    local.import_files(files.xlsx("a.xlsx", *header, row, merges=("A1:A2", "B1:B2", "C1:D1", "E1:F1")))
    assert control_links(local) == {"M-1 MITIGATES H-1", "M-2 PROPOSED_FOR H-1"}


def test_a_status_under_an_upper_heading_of_controls_is_theirs(local, files):
    header = (["ID", "Hazard", "Controls"], [None, None, "Description", "Status"])
    rows = (["H-1", "Flood", "M-1: Drains", "Implemented"], ["H-2", "Fire", "M-2: Alarm", "Rejected"])
    local.import_files(files.xlsx("a.xlsx", *header, *rows, merges=("A1:A2", "B1:B2", "C1:D1")))
    assert control_links(local) == {"M-1 MITIGATES H-1", "M-2 PROPOSED_FOR H-2"}


def test_one_status_holds_for_all_the_numbered_controls_before_it(local, files):
    header = "ID,Hazard,Existing controls,Control 1,Control 2,Control status"
    local.import_files(files.csv("a.csv", header, "H-1,Fall,M-1: Rail,M-2: Hoops,M-3: Harness,1. Planned"))
    assert control_links(local) == {"M-1 MITIGATES H-1", "M-2 PROPOSED_FOR H-1", "M-3 PROPOSED_FOR H-1"}


def test_an_open_control_counts_with_a_warning(local, files):
    report = local.import_files(files.csv("a.csv", "ID,Hazard,Measure,Measure status", "H-1,Fall,M-1: Rail,Open"))
    assert control_links(local) == {"M-1 MITIGATES H-1"}
    assert "says 'Open' in row 2. The controls there count as in place" in told(report)


def test_an_expected_result_is_no_run(local, files):
    header = (["Test ID", "Test", "Expected", None, "Actual"], [None, None, "Result", "Date", "Result", "Date"])
    rows = (["T-1", "Lower", "Pass", "2024-02-01"], ["T-2", "Flash", "Pass", "2024-02-01", "Fail", "2024-01-01"])
    local.import_files(files.xlsx("a.xlsx", *header, *rows, merges=("A1:A2", "B1:B2", "C1:D1", "E1:F1")))
    assert titles(local, "TestRun") == ["Run of T-2 on 2024-01-01: fail"]


@pytest.mark.parametrize(
    "left, right, expected",
    [
        ("Current", "Forecast", {"frequency": "E"}),
        ("Controlled", "Uncontrolled", {"frequency": "B", "residual_frequency": "E"}),
    ],
)
def test_the_upper_heading_says_which_assessment_the_ranks_belong_to(local, files, left, right, expected):
    header = (["ID", "Hazard", left, None, right], [None, None, "Severity", "Frequency", "Severity", "Frequency"])
    local.import_files(files.xlsx("a.xlsx", *header, ["H-1", "Fall", "II", "E", "II", "B"]))
    fields = local.list("Hazard")[0].fields
    assert {name: fields[name] for name in ("frequency", "residual_frequency") if name in fields} == expected


@pytest.mark.parametrize(
    "text",
    [
        "Awaiting supplier response",
        "See action 12",
        "To be discussed with the operator",
        "Action: AB to confirm the finish",
        "Anfangsstand: 01.02.2024",
    ],
)
def test_a_note_about_work_to_come_controls_nothing(local, files, text):
    local.import_files(files.csv("a.csv", "ID,Hazard,Mitigation", f"H-1,Fall,{text}"))
    assert not [link for link in link_texts(local) if "MITIGATES" in link]


def test_a_row_that_says_its_hazard_was_deleted_is_left_out(local, files):
    local.import_files(files.xlsx("a.xlsx", *CURRENT, ["H-2", "Hazard deleted - duplicate of H-1"]))
    assert ids(local) == ["H-1"]


@pytest.mark.parametrize("name", ["Change Record", "Journal", "Amendments"])
def test_the_journal_of_a_hazard_log_gives_no_occurrences(local, files, name):
    journal = [["Date", "Hazard ID", "Description"], ["2024-01-01", "H-1", "Severity updated"]]
    local.import_files(files.xlsx("a.xlsx", *CURRENT, other_sheets={name: journal}))
    assert ids(local, "Occurrence") == []


def test_a_hazard_log_may_be_called_a_journal(local, files):
    local.import_files(
        files.xlsx("a.xlsx", ["Control ID", "Control"], ["C-1", "Sand"], other_sheets={"Journal": CURRENT})
    )
    assert ids(local) == ["H-1"]


def test_the_top_events_of_a_bow_tie_get_a_warning(local, files):
    report = local.import_files(files.csv("a.csv", "Hazard,Top Event,Barrier", "Moving train,Overspeed,Speed boards"))
    assert "If each top event is a hazard of its own" in told(report)
