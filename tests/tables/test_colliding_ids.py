"""Two tables that use the same ids for different things."""

import pytest

from tests.support import links_by_title, refusal, titles
from tests.tables.support import link_texts, told

FHA = "No,Function,Failure mode,Cause,Safety requirement"
ONBOARD = (FHA, "1,1 - Locate,Loss of function,Software,1 - Warn", "2,1 - Locate,Late,,")
TRACKSIDE = (FHA, "1,1 - Brake,Loss of function,Software,1 - Duplicate", "2,1 - Brake,Early,,")


@pytest.mark.parametrize("together", [True, False])
def test_two_sheets_numbered_alike_never_merge(log, files, together):
    first, second = files.csv("a.csv", *ONBOARD), files.csv("b.csv", *TRACKSIDE)
    reports = [log.import_files(second, first)] if together else [log.import_files(first), log.import_files(second)]
    assert "1 becomes b-1" in told(reports[-1])
    assert list(titles(log, "Hazard")) == ["1", "2", "b-1", "b-2"]
    assert titles(log, "Requirement") == {"b-REQ.1": "Duplicate", "REQ.1": "Warn"}
    assert len(titles(log, "Cause")) == 2
    assert {"1 ARISES_IN FN.1", "b-1 ARISES_IN b-FN.1"} < link_texts(log)
    for again in ([first], [second], [first, second]):
        report = log.import_files(*again)
        assert (report.differences(), report.absent, report.warnings) == ((), (), ())


def test_a_prefix_can_be_chosen_and_is_remembered(local, files):
    local.import_files(files.csv("a.csv", *ONBOARD))
    local.import_files(files.csv("b.csv", *TRACKSIDE), prefix="RBC-")
    assert list(titles(local, "Hazard")) == ["1", "2", "RBC-1", "RBC-2"]
    assert "Hazard" not in local.import_files(files.csv("b.csv", *TRACKSIDE)).added


def test_a_renamed_revision_keeps_the_prefix_it_was_given(local, files):
    local.import_files(files.csv("a.csv", *ONBOARD), files.csv("b.csv", *TRACKSIDE))
    report = local.import_files(files.csv("b revised.csv", *TRACKSIDE, "3,1 - Brake,Weak,,"))
    assert (report.added, report.changed) == ({"Hazard": 1}, {})
    assert titles(local, "Hazard")["b-3"] == "Weak"


def test_a_new_row_that_meets_an_id_in_use(local, files):
    local.import_files(files.csv("a.csv", "ID,Hazard", "1,a"), files.csv("b.csv", "ID,Hazard", "2,b"))
    grown = files.csv("a.csv", "ID,Hazard", "1,a", "2,c")
    local.import_files(grown)
    assert titles(local, "Hazard") == {"1": "a", "2": "b", "a-2": "c"}
    assert not local.import_files(grown).differences()


def test_kinds_numbered_alike_are_linked_to_the_right_ones(local, files):
    sheets = {
        "Controls": [["No", "Control", "Hazard no"], [1, "Sand", 2], [2, "Lock", 1]],
        "Tests": [["No", "Test", "Control no"], [1, "Rig", 1]],
    }
    book = files.xlsx("a.xlsx", ["No", "Hazard"], [1, "Door opens"], [2, "Slide"], other_sheets=sheets)
    local.import_files(book)
    assert links_by_title(local) == {
        ("Sand", "MITIGATES", "Slide"),
        ("Lock", "MITIGATES", "Door opens"),
        ("Rig", "VERIFIES", "Sand"),
    }
    assert not local.import_files(book).differences()


def test_a_list_cites_the_hazards_of_its_own_workbook(local, files):
    local.import_files(files.csv("a.csv", "No,Hazard", "1,Fire"))
    controls = {"Controls": [["Control ID", "Control", "Hazard no"], ["M-1", "Sand", 1]]}
    local.import_files(files.xlsx("b.xlsx", ["No", "Hazard"], [1, "Slide"], other_sheets=controls))
    assert links_by_title(local) == {("Sand", "MITIGATES", "Slide")}


@pytest.mark.parametrize("table", [("from,type,to", "M-1,MITIGATES,1"), ("Control ID,Hazard ID", "M-1,1")])
def test_a_citation_that_could_mean_either_is_refused(local, files, table):
    local.import_files(files.csv("m.csv", "id,kind,title", "M-1,Mitigation,Sand"))
    sheets = files.csv("a.csv", *ONBOARD), files.csv("b.csv", *TRACKSIDE)
    assert "Write b-1 if that one is meant" in refusal(local.import_files, *sheets, files.csv("c.csv", *table))


def test_sheets_that_give_one_id_the_same_title_describe_one_hazard(local, files):
    ranks = {"Risk": [["Hazard ID", "Hazard", "Severity", "Frequency"], ["H-1", "Slide", "I", "C"]]}
    local.import_files(
        files.xlsx("a.xlsx", ["Hazard ID", "Hazard", "Cause"], ["H-1", "Slide", "Ice"], other_sheets=ranks)
    )
    assert [(hazard.id, hazard.initial_risk) for hazard in local.list("Hazard")] == [("H-1", "Intolerable")]


def test_two_tables_in_one_sheet_numbered_alike(local, files):
    rows = ["No,Hazard,Cause", "1,a,", "2,b,", "3,c,", "", "No,Hazard,Mitigation", "1,x,", "2,y,", "3,z,"]
    assert local.import_files(files.csv("log.csv", *rows)).added == {"Hazard": 6}
    assert not local.import_files(files.csv("log.csv", *rows)).differences()
