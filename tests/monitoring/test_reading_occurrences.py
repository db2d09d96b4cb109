from datetime import datetime

import pytest

from tests.monitoring.support import year
from tests.support import refusal

NO_ID = "hazard,date,description"
COUNTS = "hazard,month,count"


def counts(desk):
    return {row.hazard: row.count for row in desk.log.monitor() if row.count}


def test_importing_again_writes_nothing(desk):
    rows = ("O1,H1,2024-01-05,Overrun", "O2,,2024-01-06,Unheard of")
    assert desk.see(*rows).added == {"Occurrence": 2}
    head = desk.log.verify().head
    for name in ("occurrences.csv", "copy.csv"):
        desk.see(*reversed(rows), name=name)
    assert desk.log.verify().head == head


def test_rows_without_ids_are_neither_merged_nor_doubled(desk):
    twin, other = "H1,2024-01-05,Radio lost", "H2,2024-01-05,Radio lost"
    assert "another occurrence" in desk.see(twin, twin, other, headings=NO_ID).warnings[0]
    assert desk.see(other, "H1,2024-02-01,New", twin, twin, headings=NO_ID).added == {"Occurrence": 1}
    assert "counted once" in desk.see(twin, headings=NO_ID, name="copy.csv").warnings[0]
    assert counts(desk) == {"H1": 3, "H2": 1}
    desk.log.import_files(desk.occurrences(twin, headings=NO_ID, name="depot.csv"), prefix="B-")
    assert counts(desk) == {"H1": 4, "H2": 1}


def test_two_files_of_one_import_may_repeat_a_row(desk):
    rows = ("O1,H1,2024-01-05,Overrun", ",H1,2024-01-06,No id")
    desk.log.import_files(desk.occurrences(*rows, name="a.csv"), desk.occurrences(*rows, name="b.csv"))
    assert counts(desk) == {"H1": 2}


def test_the_same_words_under_two_ids_are_two_occurrences(desk):
    desk.see("O1,H1,2024-01-05,Overrun", "O2,H1,2024-01-05,Overrun")
    assert "reads like" in desk.see("O3,H1,2024-01-05,Overrun", name="more.csv").warnings[0]
    assert counts(desk) == {"H1": 3}


@pytest.mark.parametrize("name", ["occurrences.csv", "depot_b.csv"])
def test_an_id_that_is_used_again_never_overwrites_an_occurrence(desk, name):
    desk.see("1,H1,2024-01-05,Overrun")
    other = desk.occurrences("1,H1,2024-02-09,Speeding", name=name)
    assert "--prefix" in refusal(desk.log.import_files, other)
    desk.log.import_files(other, prefix="B-")
    assert counts(desk) == {"H1": 2}


@pytest.mark.parametrize("item", ["O1", ""])
def test_a_row_that_is_classified_in_the_file_moves(desk, item):
    for hazard, expected in (("", {None: 1}), ("H1", {"H1": 1}), ("H2", {"H2": 1}), ("H1", {"H1": 1}), ("", {"H1": 1})):
        desk.see(f"{item},{hazard},2024-01-05,Overrun")
        assert counts(desk) == expected


def test_what_a_person_classified_survives_the_old_file(desk):
    desk.see("O1,H1,2024-01-05,Overrun")
    desk.log.classify("O1", "H2")
    desk.see("O1,H1,2024-01-05,Overrun")
    assert counts(desk) == {"H2": 1}


def test_a_reworded_row_without_an_id_is_asked_about(desk):
    desk.see("H1,2024-01-05,Overun", headings=NO_ID)
    fixed = desk.occurrences("H1,2024-01-05,Overrun", headings=NO_ID)
    assert "rewording" in refusal(desk.log.import_files, fixed)
    assert desk.log.import_files(fixed, overwrite=True).changed == {"Occurrence": 1}
    assert desk.log.import_files(fixed).added == {}
    assert counts(desk) == {"H1": 1}


LIST = ["H1,2024-01-05,Overrun", "H1,2024-02-05,Radio lost", "H1,2024-03-05,Radio lost", "H1,2024-04-05,Radio lost"]


@pytest.mark.parametrize("name", ["occurrences.csv", "occurrences v2.csv"])
@pytest.mark.parametrize(
    ("at", "row"),
    [
        (0, "H1,2023-01-05,Overrun"),
        (0, "H1,2024-03-20,Overrun"),
        (1, "H1,2024-02-05 14:30,Radio lost"),
        (1, "H1,2024-02-05,Radio link lost"),
        (2, "H1,2024-01-20,Radio lost"),
        (3, "H1,2024-05-04,Radio lost"),
    ],
)
@pytest.mark.slow
def test_a_corrected_row_without_an_id_replaces_the_old_one(desk, name, at, row):
    desk.see(*LIST, headings=NO_ID)
    rows = [*LIST[:at], row, *LIST[at + 1 :], "H1,2024-06-05,Radio lost"]
    report = desk.see(*rows, headings=NO_ID, name=name)
    assert (report.added, report.changed, report.absent) == ({"Occurrence": 1}, {"Occurrence": 1}, ())
    assert any("taken as a correction" in warning for warning in report.warnings)
    head = desk.log.verify().head
    desk.see(*rows, headings=NO_ID, name=name)
    assert desk.log.verify().head == head
    assert sorted(item.fields["date"][:10] for item in desk.log.list("Occurrence")) == sorted(r[3:13] for r in rows)


def test_a_corrected_date_moves_the_deadline_and_keeps_a_classification(desk):
    desk.see(LIST[0], ",2024-02-05,Door opened", headings=NO_ID)
    (occurrence,) = desk.log.unclassified()
    desk.see(LIST[0], ",2024-02-15,Door opened", headings=NO_ID)
    assert [case.report_due for case in desk.log.cases()] == ["2024-03-01"]
    desk.log.classify(occurrence.id, "H2")
    desk.see(LIST[0], ",2024-02-16,Door opened", headings=NO_ID)
    assert counts(desk) == {"H1": 1, "H2": 1}


@pytest.mark.parametrize("kept", [0, 1, 2], ids=["fresh extract", "short window", "long window"])
def test_a_row_that_has_only_dropped_out_of_the_file_still_counts(desk, kept):
    desk.see(*LIST[1 : 2 + kept], headings=NO_ID)
    report = desk.see(*LIST[2 : 2 + kept], "H1,2024-06-05,Radio lost", headings=NO_ID)
    assert "Both count" in report.warnings[0]
    assert counts(desk) == {"H1": 2 + kept}


def test_putting_the_old_row_back_undoes_a_correction(desk):
    desk.see(*LIST[:2], headings=NO_ID)
    desk.see(LIST[0], LIST[2], headings=NO_ID)
    desk.see(*LIST[:3], headings=NO_ID)
    assert sorted(item.fields["date"] for item in desk.log.list("Occurrence")) == [row[3:13] for row in LIST[:3]]


def test_a_count_may_move_to_another_period(desk):
    desk.see("H1,2024-01,1", "H1,2024-03,2", headings=COUNTS)
    desk.see("H1,2024-01,1", "H1,2024-04,2", headings=COUNTS)
    assert counts(desk) == {"H1": 3}


def test_a_file_saved_under_another_name_may_correct_a_date(desk):
    desk.see("1,H1,2024-01-05,Overrun", "2,H1,2024-02-05,Radio lost")
    report = desk.see("1,H1,2024-01-05,Overrun", "2,H1,2024-02-15,Radio lost", name="occurrences v2.csv")
    assert report.changed == {"Occurrence": 1}


def test_ids_may_be_added_to_a_file_later(desk):
    desk.see("H1,2024-01-05,Overrun", headings=NO_ID)
    desk.see("O1,H1,2024-01-05,Overrun")
    assert counts(desk) == {"H1": 1}


def test_counts_per_period(desk):
    report = desk.see("H1,Jan 2024,2", "H1,2024-02,0", "H2,2024-02,3.0E+00", "Total,,5", headings=COUNTS)
    assert "row 5: skipped: it is a total" in report.warnings[0]
    assert desk.see("H1,2024-01,4", headings=COUNTS).changed == {"Occurrence": 1}
    assert counts(desk) == {"H1": 4, "H2": 3}
    assert "overlaps" in refusal(desk.see, "H1,2024-Q1,4", headings="hazard,quarter,count", name="q.csv")
    assert "falls within the count" in desk.see("O1,H2,2024-02-10,One", name="one.csv").warnings[0]
    assert desk.rate(on="2024-01-15").count == 4


def test_a_total_among_the_locations_is_not_another_count(desk):
    rows, headings = ("H1,2024-01,North,1", "H1,2024-01,South,2"), "hazard,month,location,count"
    assert "overlaps" in refusal(desk.see, *rows, "H1,2024-01,All,3", headings=headings)
    assert "it is a total" in desk.see(*rows, "H1,2024-01,Total East,3", headings=headings).warnings[0]
    assert desk.rate().count == 3


@pytest.mark.parametrize("name", ["a.csv", "z.csv"])
def test_occurrences_are_checked_against_exposure_in_the_same_import(desk, name):
    files = desk.occurrences("O1,H1,2023-05-01,Early", "O2,H1,2024-05-01,Within"), desk.exposure(year(9), name=name)
    assert desk.log.import_files(*files).warnings == ("H1: Counted, but outside any exposure period: O1 (2023-05-01).",)


def test_an_incident_list_as_a_depot_keeps_it(desk, files):
    desk.run(year(1000))
    book = files.xlsx(
        "incidents.xlsx",
        ["Depot incident list"],
        [],
        [
            "Incident No",
            "Date of incident",
            "Date discovered",
            "Hazard ref",
            "Details",
            "Asset",
            "SW version",
            "Severity",
        ],
        [7, datetime(2024, 3, 1, 14, 30), datetime(2024, 3, 4), "h1; H2", "Total loss of radio", "U1", "2.1", "Low"],
        [8, datetime(2024, 3, 2), None, "Title of H2", "Again", "Cab", None, None],
    )
    assert desk.log.import_files(book).warnings == ()
    assert counts(desk) == {"H1": 1, "H2": 2}
    details = desk.log.show("7")
    assert (details.item.fields["discovered"], details.item.fields["version"]) == ("2024-03-04", "2.1")
    assert "U1" in {link.to_id for link in details.links if link.type == "INVOLVES"}


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("O1,H1,2031-01-01,Text,", "2031-01-01, which is in the future"),
        ("O1,H1,,Text,", "date is empty"),
        ("O1,H1,soon,Text,", "not a date"),
        ("O1,H1,01/02/2024,Text,", "day first or month first"),
        ("O1,H1,2024-03-05,Text,2024-03-01", "before it occurred"),
        ("O1,H11,2024-03-05,Text,", "Did you mean H1"),
        ("O1,S1,2024-03-05,Text,", "cannot have"),
        ("O0,H1,2024-03-05,Text,", "duplicate id O0"),
        ("H2,H1,2024-03-05,Text,", "duplicate id H2"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_written(desk, row, expected):
    message = refusal(desk.see, "O0,H1,2024-01-01,Fine,", row, headings="id,hazard,date,description,discovered")
    assert "occurrences.csv, row 3" in message
    assert expected in message
    assert desk.log.list("Occurrence") == ()


@pytest.mark.parametrize(
    "headings", ["Hazard ID,Hazard,Date,Note", "Ref,Hazard,Date,Mitigation", "ID,Hazard,Date,Severity"]
)
def test_a_list_of_hazards_with_a_date_is_not_claimed(local, files, headings):
    assert "Hazard" in local.import_files(files.csv("log.csv", headings, "H-1,Overrun,2024-01-01,I")).added


def test_counts_may_have_their_months_across_the_columns(desk):
    headings = "Hazard ID,Hazard,Year,Jan,Feb,Dec,Total,Remarks"
    desk.see("H1,Overruns,2025,2,0,0,2,", "H2,Doors,2025,-,3,,3,In frost", headings=headings)
    desk.see("H1,Overruns,2025,2,1,0,3,", "H2,Doors,2025,-,3,,3,In frost", headings=headings)
    assert counts(desk) == {"H1": 3, "H2": 3}
    assert "row 2" in refusal(desk.see, "H1,Overruns,2025,2,TBD,0,3,", headings=headings)


def test_a_count_may_be_empty_only_for_a_period_to_come(desk):
    assert desk.see("H1,2025-01,1", "H1,2025-11,", "H1,2025-12,0", headings=COUNTS).added == {"Occurrence": 1}
    assert "count is empty" in refusal(desk.see, "H1,2025-02,", headings=COUNTS)
    assert "in the future" in refusal(desk.see, "H1,2025-12,1", headings=COUNTS)


def test_an_occurrence_of_two_hazards_may_have_a_row_for_each(desk):
    assert desk.see("O1,H1,2024-01-05,Overrun", "O1,H2,2024-01-05,Overrun").added == {"Occurrence": 1}
    assert counts(desk) == {"H1": 1, "H2": 1}
