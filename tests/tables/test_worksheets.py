import pytest

from tests.support import links_by_title, pairs, refusal, titles
from tests.tables.support import risks

LOG = "Hazard ID,Hazard,Cause,Mitigation"
FHA = "No,Function,Failure mode,Severity,Frequency,Safety requirement"


def test_a_row_gives_a_hazard_and_its_neighbours(log, files):
    header = "Ref,System,Subsystem,Hazard description,Causes,Consequences,Control measures,Safety requirement,Site"
    log.import_files(
        files.csv("log.csv", header, 'H-1,Line,RBC,Overrun,"- Slide\n- Bad\ndata",Collision,Sand,Test it,Yard')
    )
    assert links_by_title(log) == {
        ("RBC", "PART_OF", "Line"),
        ("Overrun", "ARISES_IN", "RBC"),
        ("Slide", "CAUSES", "Overrun"),
        ("Bad data", "CAUSES", "Overrun"),
        ("Overrun", "LEADS_TO", "Collision"),
        ("Sand", "MITIGATES", "Overrun"),
        ("Test it", "IMPLEMENTS", "Sand"),
    }
    assert log.show("H-1").item.fields == {"Site": "Yard"}


@pytest.mark.parametrize("second", [",", "H-1,", "H-1,Overrun"])
def test_a_cause_left_without_a_mitigation_is_not_covered_by_the_row_above(local, files, second):
    local.import_files(files.csv("log.csv", LOG, "H-1,Overrun,CA-1: Slide,M-1: Sand", f"{second},CA-2: Data,TBD"))
    assert ("Sand", "MITIGATES", "Slide") in links_by_title(local)
    assert "none for its cause CA-2" in local.trace("H-1").reasons[0].message


def test_the_same_words_are_one_mitigation_but_not_one_cause(local, files):
    report = local.import_files(files.csv("log.csv", LOG, "1,a,Software fault,Training", "2,b,Software fault,training"))
    assert report.added == {"Cause": 2, "Hazard": 2, "Mitigation": 1}


def test_a_requirement_is_not_guessed_to_implement_one_of_several_mitigations(local, files):
    local.import_files(files.csv("log.csv", "ID,Hazard,Mitigation,Requirement", '1,Overrun,"1. Sand\n2. Radar",Brake'))
    assert links_by_title(local) == {(control, "MITIGATES", "Overrun") for control in ("Sand", "Radar", "Brake")}


@pytest.mark.parametrize("cell", ["n/a", "-", "None", "TBD"])
def test_a_filler_is_no_reason_for_needing_no_mitigation(local, files, cell):
    local.import_files(files.csv("log.csv", "ID,Hazard,Why no mitigation is needed", f"1,Overrun,{cell}"))
    assert local.trace("1").verdict == "incomplete"


@pytest.mark.parametrize(
    "header",
    [
        ["ID,Hazard,Severity,Frequency,Severity,Frequency"],
        ["ID,Hazard,Initial severity,Likelihood (before mitigation),Residual Severity,Frequency after mitigation"],
        ["ID,Hazard,Initial risk,,Residual risk,", ",,Severity,Frequency,Severity,Frequency"],
        ["Final issue", ",,Before mitigation,,After mitigation,", "ID,Hazard,Severity,Frequency,Severity,Frequency"],
    ],
)
def test_initial_and_residual_ranks(local, files, header):
    local.import_files(files.csv("log.csv", *header, "1,Overrun,Catastrophic,C,I,Improbable"))
    assert risks(local) == [("Intolerable", "Tolerable")]


def test_residual_ranks_may_come_first_where_the_headings_say_so(local, files):
    header = [",,Residual,,Initial,", "ID,Hazard,Severity,Frequency,Severity,Frequency"]
    local.import_files(files.csv("log.csv", *header, "1,Overrun,I,E,I,C"))
    assert risks(local) == [("Intolerable", "Tolerable")]


def test_merged_ranks_are_shared_and_blank_ones_are_not_guessed(local, files):
    rows = [FHA.split(","), [1, "Locate", "Lost", "I", "C"], [2, None, "Wrong"], [3, None, "Late"]]
    report = local.import_files(files.xlsx("fha.xlsx", *rows, merges=["D2:D3", "E2:E3"]))
    assert risks(local) == [("Intolerable", None), ("Intolerable", None), (None, None)]
    assert ("Late", "ARISES_IN", "Locate") in links_by_title(local)
    assert "row 4: the initial risk is not assessed" in report.warnings[0]


def test_a_stated_risk_that_the_matrix_denies_is_told(local, files):
    report = local.import_files(files.csv("log.csv", "ID,Hazard,Severity,Frequency,Risk", "1,Overrun,I,A,Tolerable"))
    assert "stated as Tolerable, but the matrix makes it Intolerable" in report.warnings[0]


def test_ids_made_from_text_survive_sorting_and_new_rows(local, files):
    local.import_files(files.csv("log.csv", "Hazard,Cause", "Overrun,Slide", "Fire,Short"))
    report = local.import_files(files.csv("log.csv", "Hazard,Cause", "Flood,", "Fire,Short", "Overrun,Slide"))
    assert (report.added, report.changed, report.absent) == ({"Hazard": 1}, {}, ())


def test_a_revision_under_a_new_name_is_recognised(local, files):
    local.import_files(files.csv("rev_a.csv", LOG, "1,a", "2,b", "3,c"))
    assert local.import_files(files.csv("rev_b.csv", LOG, "1,a", "2,b", "3,changed")).changed == {"Hazard": 1}


@pytest.mark.parametrize("heading", ["Requirement ID", "Mitigation"])
def test_a_cited_id_is_a_placeholder_and_never_evidence_until_it_arrives(log, files, heading):
    log.import_files(files.csv("log.csv", f"ID,Hazard,{heading}", "H1,Overrun,R1"))
    tests = files.csv("tests.csv", "id,kind,title", "T1,Test,Brake")
    log.import_files(tests, files.csv("l.csv", "from,type,to", "T1,VERIFIES,R1"), files.runs("T1 pass 2025-01-10"))
    assert pairs(log.trace("H1").reasons) == {("placeholder", "R1")}
    log.import_files(files.csv("doors.csv", "id,kind,title", "R1,Requirement,Stop"))
    assert (log.trace("H1").verdict, titles(log, "Requirement")) == ("verified", {"R1": "Stop"})
    log.set("R1", {"title": "Stop sooner"})
    assert ("suspect-link", "H1") in pairs(log.check())
    assert log.verify().ok


def test_no_row_goes_missing_unmentioned(local, files):
    rows = [LOG.split(","), ["Section A"], [1, "Overrun"], [2], [], LOG.split(","), [3, "Fire"]]
    report = local.import_files(files.xlsx("log.xlsx", *rows, merges=["A2:D2"]))
    assert list(titles(local, "Hazard")) == ["1", "3"]
    assert [warning.split(", ")[2][:14] for warning in report.warnings] == [f"row {n}: skipped" for n in (2, 4, 6)]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["1,Overrun", "1,Fire"], "row 3: duplicate id 1"),
        (["1,Overrun", "2,,Slide,Sand"], "row 3: the row names no hazard"),
        (["1,Overrun", "", ",,,Sand"], "row 4: the row names no hazard"),
        (["1,Overrun,,M-1: Sand", "2,Fire,,M-1: Water"], "row 3: duplicate id M-1"),
    ],
)
def test_doubtful_rows_are_refused(local, files, rows, message):
    assert message in refusal(local.import_files, files.csv("log.csv", LOG, *rows))


def test_the_row_of_column_numbers_is_known_after_columns_have_moved(local, files):
    rows = ["(4),(1),(2),(5),new", "1,Overrun,2,3,6"]
    report = local.import_files(files.csv("log.csv", "ID,Hazard,Severity,Frequency,Risk", *rows))
    assert titles(local, "Hazard") == {"1": "Overrun"}
    assert "row 2: skipped" in report.warnings[0]


def test_a_residual_risk_worse_than_the_initial_one_is_told(local, files):
    report = local.import_files(files.csv("log.csv", "ID,Hazard,Severity,Frequency,Severity,Frequency", "1,x,I,E,I,C"))
    assert "columns swapped" in report.warnings[0]


def test_headings_that_the_cells_decide(local, files):
    local.import_files(files.csv("log.csv", "Hazard,Description,Likelihood,Consequence", "H-1,Overrun,C,Catastrophic"))
    assert (titles(local, "Hazard"), risks(local)) == ({"H-1": "Overrun"}, [("Intolerable", None)])
    assert titles(local, "Accident") == {}


def test_another_worksheet_under_the_same_file_name_is_not_a_revision(local, files):
    local.import_files(files.csv("fha.csv", LOG, "1,a", "2,b", "3,c"))
    assert "--prefix" in refusal(local.import_files, files.csv("fha.csv", LOG, "1,x", "2,y", "3,z"))


def test_what_a_renamed_revision_drops_is_reported(log, files):
    log.import_files(files.csv("rev_a.csv", LOG, "1,a,,M-1: Sand", "2,b,,M-1: Sand", "3,c"))
    report = log.import_files(files.csv("rev_b.csv", LOG, "1,a,,M-1: Sand", "2,b"))
    assert report.absent == ("3",)
    assert "M-1 MITIGATES 2, from rev_a.csv, is no longer given" in report.warnings[0]


def test_a_worksheets_old_quotation_does_not_undo_a_newer_requirement(local, files):
    sheet = files.csv("log.csv", "ID,Hazard,Requirement", "1,Overrun,R-1: Stop")
    local.import_files(sheet, files.csv("doors.csv", "id,kind,title", "R-1,Requirement,Stop"))
    local.import_files(files.csv("doors.csv", "id,kind,title", "R-1,Requirement,Stop sooner"))
    assert "already in the log as 'Stop sooner', from doors.csv" in refusal(local.import_files, sheet)


def test_a_rows_links_do_not_depend_on_the_files_imported_with_it(local, files):
    sheet = files.csv("log.csv", f"{LOG},Requirement", "H1,Title of H1,C1,M1,Stop")
    items = files.csv("items.csv", "id,kind,title", "C1,Cause,Slide", "C2,Cause,Data", "M1,Mitigation,Sand")
    local.import_files(sheet, items, files.csv("links.csv", "from,type,to", "C2,CAUSES,H1"))
    assert local.import_files(sheet).links == 0
    assert ("hazard-without-mitigation", "H1") in pairs(local.trace("H1").reasons)
