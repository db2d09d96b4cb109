"""What pointing at a sheet does, without a browser."""

from types import SimpleNamespace

from haztrace.dashboards.pages.importing.corrections import Corrections
from haztrace.dashboards.pages.importing.sheet_data import sheet_data

PLACE = ("sheet.csv", "")


def uploaded(log, files, *rows):
    path = files.csv("sheet.csv", *rows)
    upload = SimpleNamespace(name=path.name, getvalue=path.read_bytes)
    corrections = Corrections(SimpleNamespace(log=log, head=None), [upload], {})

    def titles():
        report = log.import_files(path, mapping=corrections.mapping, dry_run=True)
        return [row.new for row in report.differences() if row.action == "add"]

    return corrections, titles


def test_rows_are_left_out_and_brought_back(local, files):
    corrections, titles = uploaded(local, files, "ID,Hazard", "H-1,Fire", "H-2,Smoke", "H-3,Flood", "H-4,Frost")
    corrections.set_last_row(PLACE, 0, 3)
    corrections.set_row_wanted(PLACE, 0, 2, is_wanted=False)
    assert titles() == ["Smoke"]
    corrections.set_row_wanted(PLACE, 0, 5, is_wanted=True)
    assert titles() == ["Smoke", "Frost"]
    corrections.forget(PLACE)
    assert (corrections.mapping, len(titles())) == (None, 4)


def test_a_first_row_that_was_taken_for_headings_becomes_data(local, files):
    corrections, titles = uploaded(local, files, "H-1,Hazard", "H-2,Smoke in the saloon", "H-3,Flood in the tunnel")
    corrections.set_first_row(PLACE, 0, 2, is_header=False)
    columns = sheet_data(corrections.sheets[PLACE], 0, corrections.entries(PLACE)[0], ())["columns"]
    corrections.set_role(PLACE, 0, columns["A"]["name"], "id")
    corrections.set_role(PLACE, 0, columns["B"]["name"], "title")
    assert titles() == ["Smoke in the saloon", "Flood in the tunnel"]


def test_a_half_corrected_table_can_still_be_finished(local, files):
    corrections, titles = uploaded(local, files, "Tag,Was", "2025-04-01,Door", "2025-04-02,Signal")
    corrections.set_first_row(PLACE, 0, 1, is_header=True)
    corrections.set_table(PLACE, 0, "incident log")
    columns = sheet_data(corrections.sheets[PLACE], 0, corrections.entries(PLACE)[0], ())["columns"]
    corrections.set_role(PLACE, 0, columns["A"]["name"], "date")
    corrections.set_role(PLACE, 0, columns["B"]["name"], "code")
    assert titles() == ["Door", "Signal"]


def test_a_long_sheet_shows_both_ends_and_marks_a_refused_row(local, files):
    corrections, _ = uploaded(local, files, "id,kind,title", *(f"H-{row},Hazard,Fire" for row in range(5100)))
    data = sheet_data(corrections.sheets[PLACE], 0, corrections.entries(PLACE)[0], ["sheet.csv, row 7: wrong."])
    assert (data["rows"][0][0], data["rows"][-1][0], len(data["rows"])) == (1, 5101, 5000)
    assert data["problems"] == {"7": "wrong."}


def test_a_field_of_tables_for_each_hazard_gets_a_role(local, files):
    form = "ID,{}", "Hazard,{}", "Severity,II", "What we do,{}", ","
    rows = "\n".join(form * 2).format("H-1", "Fire", "Fuse", "H-2", "Fog", "Lamp").splitlines()
    corrections, titles = uploaded(local, files, *rows)
    assert titles() == ["Fire", "Fog"]
    corrections.set_role(PLACE, 0, "What we do", "mitigation")
    assert titles() == ["Fire", "Fog", "Fuse", "Lamp"]
