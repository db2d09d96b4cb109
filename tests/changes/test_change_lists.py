import pytest

from tests.changes.support import approve, fleet
from tests.support import refusal

HEADER = "ECN No.,Title,Type,Affected items,Field,New value,Status"
ROWS = ("X1,New firmware,Engineering change notice,U1; U2,Software version,2,Approved", "X1,,,R1,title,Stricter,")


@pytest.fixture
def log(local, files, time):
    fleet(local, files)
    return local


def edits(log, change):
    return [(edit.item, edit.field, edit.old, edit.new) for edit in log.change(change).edits]


def test_a_change_over_several_rows(log, files):
    sheet = files.csv("changes.csv", HEADER, *ROWS, 'X2,Patch,Supplier safety notice,"E1, E2",,,')
    log.import_files(sheet)
    assert [(c.id, c.change_type, c.status, c.targets) for c in log.changes()] == [
        ("X1", "ECN", "proposed", ("R1", "U1", "U2")),
        ("X2", "supplier notice", "proposed", ("E1", "E2")),
    ]
    assert edits(log, "X1")[:2] == [("R1", "title", "Title of R1", "Stricter"), ("U1", "version", "1", "2")]
    approve(log, "X1")
    log.implement_change("X1")
    again = log.import_files(sheet)
    assert not (again.added or again.changed or again.links or again.absent or again.warnings)
    assert "would alter it" in refusal(log.import_files, files.csv("changes.csv", HEADER, "X1,New firmware,,U3,,,"))


def test_importing_again_does_not_forget_the_old_value(log, files):
    sheet = files.csv("changes.csv", HEADER, *ROWS)
    log.import_files(sheet)
    approve(log, "X1")
    log.set("U1", {"version": "1.5"})
    log.import_files(sheet)
    assert "is '1.5' now" in refusal(log.implement_change, "X1")


def test_old_and_new_columns_and_units_from_the_same_import(log, files):
    log.import_files(
        files.csv("a.csv", "Change ID,Summary,Target,Old version,New version", "X1,Up,U1,0.9,2", "X1,,U7,,2"),
        files.csv("b.csv", "Unit,Component,Version,Location", "U7,E1,1.1,Train 7"),
    )
    assert edits(log, "X1") == [("U1", "version", "0.9", "2"), ("U7", "version", "1.1", "2")]
    assert [edit.state for edit in log.change("X1").edits] == ["overtaken", "proposed"]


@pytest.mark.parametrize("pair", ["Current Version,Proposed Version", "From firmware,To firmware"])
def test_a_railways_own_headings_and_types(log, files, pair):
    header = f"ECN Number,Proposed by,Description of Change,Type,Affected Equipment,{pair}"
    report = log.import_files(files.csv("a.csv", header, "X1,Designer,New firmware,Software,U1 U2,1,2"))
    assert edits(log, "X1") == [("U1", "version", "1", "2"), ("U2", "version", "1", "2")]
    assert log.show("X1").item.fields == {"Proposed by": "Designer", "stated_type": "Software"}
    assert "the type 'Software' is kept" in report.warnings[0]


def test_types_and_versions_are_known_by_any_route(log, files):
    log.import_files(files.csv("a.csv", "id,kind,title,Type", "X1,Change,A patch,Vendor safety bulletin"))
    log.propose_change("X2", "A patch", edits={"U1": {"Software version": "2"}}, change_type="supplier's notice")
    assert edits(log, "X2") == [("U1", "version", "1", "2")]
    log.set("X1", {"type": "Other"})
    assert [finding.item for finding in log.check() if finding.rule == "supplier-notice-open"] == ["X1", "X2"]
    assert "not a type of change" in refusal(log.propose_change, "X3", "Memo", change_type="memo")


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("X2,Title,ECN,U9,,,", "unknown id U9"),
        ("X2,Title,ECN,,version,2,", "no target"),
        ("X2,Title,ECN,U1,version,,", "both a field and a new value"),
        ("X2,Title,ECN,U1,,2,", "both a field and a new value"),
        ("X2,Title,ECN,H1,severity,huge,", "not a severity"),
        ("X2,,ECN,U1,,,", "no title"),
        ("X1,Another title,,U3,,,", "another title"),
        ("X1,,,U1,version,3,", "duplicate id"),
    ],
)
def test_a_bad_row_is_named(log, files, row, problem):
    message = refusal(log.import_files, files.csv("changes.csv", HEADER, *ROWS, row))
    assert problem in message and "row 4" in message and not log.changes()
