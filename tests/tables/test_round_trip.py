"""Export to XLSX, edit, import again."""

import openpyxl
import pytest

import haztrace
from haztrace.reports.exchange.templates import template_names
from tests.support import CHAIN, Cli, refusal, titles
from tests.tables.support import edit_workbook, link_texts, set_cell, told

AWKWARD = ["=1+1", "007", "1,5", "a\nb", "_x000D_", "<r>x</r>", "TRUE", "#N/A", "x" * 40_000, "2025-01-10", "'quoted"]


def exported(log, files):
    log.import_files(*files.graph(f"{CHAIN}; H2", "T1 pass 2025-01-10"))
    log.export(files.folder / "out.xlsx")
    return files.folder / "out.xlsx"


def changes(report):
    return [(change.item, change.field, change.new) for change in report.differences()]


def test_an_untouched_export_changes_nothing(log, files):
    log.import_files(files.csv("log.csv", "ID,Hazard,Severity,Requirement ID", "007,Slide,5,R-9"))
    log.set("007", {"threshold": 0.1 + 0.2, **{f"Note {n}": text for n, text in enumerate(AWKWARD)}})
    path = exported(log, files)
    report = log.import_files(path)
    assert (changes(report), report.absent, report.absent_links, report.warnings) == ([], (), (), ())


@pytest.mark.slow
def test_the_demo_comes_back_unchanged(example_cli):
    example_cli("export", "demo.xlsx")
    report = example_cli.json("import", "demo.xlsx")
    assert not any(report[name] for name in ("added", "changed", "absent", "absent_links", "links", "warnings"))
    assert "Step" not in openpyxl.load_workbook("demo.xlsx", read_only=True).sheetnames


def test_only_the_edits_change_and_newer_work_stays(log, files):
    path = exported(log, files)
    log.set("H2", {"title": "Newer"})
    log.unlink("E1", "SATISFIES", "R1")
    log.add("Hazard", "H3", {"title": "Added since"})
    set_cell(path, "Hazard", "H1", "severity", "II - Critical")
    edit_workbook(path, lambda book: book["Mitigation"].append(["M2", None, "Pump"]))
    edit_workbook(path, lambda book: book["Links"].append(["M2", "MITIGATES", "H2"]))
    report = log.import_files(path, overwrite=True, retire_absent=True)
    assert changes(report) == [("H1", "severity", "II"), ("M2", "Mitigation", "Pump"), ("M2", "MITIGATES", "H2")]
    assert titles(log, "Hazard") == {"H1": "Title of H1", "H2": "Newer", "H3": "Added since"}
    assert "That edit is kept" in told(report)
    assert not log.import_files(path).differences()


def test_an_edit_made_before_the_export_can_be_edited_again(local, files):
    path = exported(local, files)
    local.set("H1", {"title": "By hand"})
    local.export(path)
    for title in ("In Excel", "Again"):
        assert changes(local.import_files(set_cell(path, "Hazard", "H1", "title", title))) == [("H1", "title", title)]


def test_a_cell_changed_on_both_sides_is_a_conflict(local, files):
    path = exported(local, files)
    local.import_files(set_cell(path, "Hazard", "H1", "title", "Mine", files.folder / "mine.xlsx"))
    theirs = set_cell(path, "Hazard", "H1", "title", "Theirs", files.folder / "theirs.xlsx")
    assert "conflict: title of H1 was set to 'Mine'" in refusal(local.import_files, theirs)
    assert changes(local.import_files(theirs, overwrite=True)) == [("H1", "title", "Theirs")]


def test_a_cell_put_back_is_neither_ignored_nor_taken_unasked(local, files):
    path = exported(local, files)
    local.import_files(set_cell(path, "Hazard", "H1", "title", "Edited"))
    set_cell(path, "Hazard", "H1", "title", "Title of H1")
    assert "To undo the edit, add --overwrite" in refusal(local.import_files, path)
    assert changes(local.import_files(path, overwrite=True)) == [("H1", "title", "Title of H1")]


def test_deleted_rows_are_absent(log, files):
    path = edit_workbook(
        exported(log, files), lambda book: (book["Hazard"].delete_rows(3), book["Links"].delete_rows(2))
    )
    report = log.import_files(path, retire_absent=True)
    assert (report.absent, report.absent_links) == (("H2",), ("E1 SATISFIES R1",))
    assert list(titles(log, "Hazard")) == ["H1"]


def test_a_workbook_cannot_close_a_hazard_forge_a_step_or_turn_a_run(local, files):
    path = exported(local, files)
    local.import_files(set_cell(path, "Hazard", "H1", "status", "closed"))
    assert local.list("Hazard")[0].to_json()["status"] == "open"
    assert not local.import_files(path).differences()
    forged = edit_workbook(
        path, lambda book: book["Hazard"].append(["S1", "Step", "Approved"]), files.folder / "f.xlsx"
    )
    assert "haztrace keeps" in refusal(local.import_files, forged)
    set_cell(path, "TestRun", local.list("TestRun")[0].id, "outcome", "fail")
    assert "is a record" in refusal(local.import_files, path)


def test_a_copied_row_does_not_edit_its_original(local, files):
    path = edit_workbook(exported(local, files), lambda book: book["Hazard"].append(["H1", "Hazard", "Another"]))
    assert "duplicate id H1" in refusal(local.import_files, path)


def test_an_export_fills_another_log_and_placeholders_stay_so(local, files):
    local.import_files(files.csv("log.csv", "ID,Hazard,Requirement ID", "H9,Slide,R-9"))
    path = exported(local, files)
    with haztrace.open("other.db") as other:
        other.import_files(path)
        assert link_texts(other) == link_texts(local)
        assert [(found.rule, found.item) for found in other.check()] == [(f.rule, f.item) for f in local.check()]


def test_export_goes_by_the_name_of_the_file(local, files):
    exported(local, files)
    for name, start in (("a.reqif", b"<?xml"), ("a.reqifz", b"PK"), ("a.graphml", b"<?xml")):
        local.export(files.folder / name)
        assert (files.folder / name).read_bytes().startswith(start)
    assert "End it in .xlsx" in refusal(local.export, "a.pdf")
    assert "cannot be written" in refusal(local.export, files.folder / "missing" / "a.xlsx")


@pytest.mark.parametrize("name", template_names())
@pytest.mark.slow
def test_each_template_is_recognised(local, tmp_path, name):
    local.template(tmp_path / "t.xlsx", name)
    [suggestion] = local.suggest_mapping(tmp_path / "t.xlsx")[:1]
    expected = "hazard worksheet" if name in ("hazard log", "PHA", "FHA", "O&SHA", "thresholds") else name
    is_of_a_kind = [cell.value for cell in openpyxl.load_workbook(tmp_path / "t.xlsx").active[1][:2]] == ["id", "kind"]
    assert suggestion["table"].startswith("items table" if is_of_a_kind else expected)
    assert "no rows under the headings" in told(local.import_files(tmp_path / "t.xlsx"))


def test_a_template_offers_the_ranks_of_the_logs_matrix(files):
    cli = Cli("log.db")
    cli("init", "--matrix", "arema")
    cli("template", "pha", "-o", "t.xlsx")
    assert "exists" in cli("template", "pha", "-o", "t.xlsx", code=2).stderr
    lists = openpyxl.load_workbook("t.xlsx").active.data_validations.dataValidation
    severity, frequency = (choices.formula1.strip('"').split(",")[0] for choices in lists[:2])
    edit_workbook("t.xlsx", lambda book: book.active.append(["H-1", "Slide", "", "", severity, frequency]))
    cli("import", "t.xlsx")
    assert (severity, cli.json("list", "Hazard")[0]["initial_risk"]) == ("1 - Catastrophic", "Unacceptable")


def test_an_item_edited_in_an_export_is_still_missed_by_its_own_table(log, files):
    log.import_files(set_cell(exported(log, files), "Hazard", "H2", "title", "Edited"))
    assert log.import_files(files.graph(CHAIN)[0]).absent == ("H2",)
