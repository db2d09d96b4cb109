from datetime import datetime

import pytest

from haztrace.ingest.monitoring.headings import is_exposure_table
from tests.monitoring.support import year
from tests.support import refusal


def test_importing_again_never_counts_twice(desk):
    desk.run(year(1000, 2023))
    assert desk.run(year(1000, 2023), year(500), name="to date.csv").added == {"Exposure": 1}
    assert "were 500 until now" in desk.run(year(600), name="revised.csv").warnings[0]
    desk.log.import_files(desk.exposure(year(7, 2022), name="a.csv"), desk.exposure(year(7, 2022), name="b.csv"))
    assert desk.rate().exposure == 1607


@pytest.mark.parametrize("row", ["S1,2024-06-01,2025-05-31,9", "S1,2024-03-01,2024-03-01,9", "S1,2020,2024,9"])
def test_overlapping_periods_are_refused(desk, row):
    assert "overlaps" in refusal(desk.run, year(1000), row)
    desk.run(year(1000))
    assert "in the log" in refusal(desk.run, row, name="later.csv")
    desk.log.retire(desk.log.list("Exposure")[0].id)
    desk.run(row, name="later.csv")
    assert desk.rate().exposure == 9


def test_a_period_given_twice_is_refused_but_one_may_start_where_another_ends(desk):
    assert "row 3" in refusal(desk.run, year(1000), year(1000))
    desk.run("S1,2024-01-01,2024-02-01,10", "S1,2024-02-01,2024-03-01,20")
    assert desk.rate().exposure == 30


def test_fleets_add_up_but_not_with_their_own_total(desk):
    desk.run("S1,A,2024,10", "S1,B,2024,20", headings="system,fleet,year,hours")
    assert desk.rate().exposure == 30
    assert "overlaps" in refusal(desk.run, year(30), name="whole.csv")
    assert "overlaps" in refusal(desk.run, "S1,North,2024,30", headings="system,location,year,hours", name="p.csv")


@pytest.mark.parametrize("day", ["2024-01-01", "2024-12-31"])
def test_a_single_day_at_either_end_of_a_period_overlaps_it(desk, day):
    assert "overlaps" in refusal(desk.run, year(1000), f"S1,{day},{day},3")


def test_a_total_among_the_locations_is_not_another_location(desk):
    rows, headings = ("S1,North,2024,10", "S1,All Saints,2024,20"), "system,location,year,hours"
    assert "overlaps" in refusal(desk.run, *rows, "S1,All locations,2024,30", headings=headings)
    report = desk.run(*rows, "S1,Total East,2024,30", "Subtotal 1st half,,2024,30", headings=headings)
    assert ["it is a total" in warning for warning in report.warnings] == [True, True]
    assert desk.rate().exposure == 30


def test_overlaps_that_are_entered_by_hand_count_once(desk):
    desk.run(year(1000))
    desk.log.add("Exposure", "X1", {"title": "Again", "start": "2024-03-01", "end": "2024-04-01", "amount": "50"})
    desk.log.link("X1", "EXPOSURE_OF", "S1")
    assert desk.rate().exposure == 1000
    assert "X1" in desk.rate().notes[0]


@pytest.mark.parametrize(
    "total", ["Total,,,30", "S1 total,2024-01-01,2024-02-29,30", "S1,Subtotal,,30", ",,,30", "Total for 2024,,,30"]
)
def test_a_total_is_skipped_and_named(desk, total):
    report = desk.run("S1,2024-01-01,2024-01-31,10", "S1,2024-02-01,2024-02-29,20", total)
    assert "row 4: skipped: it is a total" in report.warnings[0]
    assert desk.rate().exposure == 30


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("Month", "2024-02", ("2024-02-01", "2024-02-29")),
        ("Month", "Feb-24", ("2024-02-01", "2024-02-29")),
        ("Month", "2024-02-01", ("2024-02-01", "2024-02-29")),
        ("Period", "02/2024", ("2024-02-01", "2024-02-29")),
        ("Period", "Q2 2024", ("2024-04-01", "2024-06-30")),
        ("Period", "2024-W01", ("2024-01-01", "2024-01-07")),
        ("Period", "2024-01-05 to 2024-01-09", ("2024-01-05", "2024-01-09")),
        ("Year,Month", "2024,March", ("2024-03-01", "2024-03-31")),
        ("Year,Quarter", "2024,2", ("2024-04-01", "2024-06-30")),
        ("Year,Week", "2024,2", ("2024-01-08", "2024-01-14")),
        ("Year,Month", "2024,2", ("2024-02-01", "2024-02-29")),
        ("From,To", "01/02/2024,29/02/2024", ("2024-02-01", "2024-02-29")),
        ("Date", "2024-02-03", ("2024-02-03", "2024-02-03")),
    ],
)
def test_periods_as_people_write_them(desk, heading, cells, expected):
    desk.run(f"S1,{cells},10", headings=f"System,{heading},Hours")
    (item,) = desk.log.list("Exposure")
    assert (item.fields["start"], item.fields["end"]) == expected


@pytest.mark.parametrize(
    ("first", "second", "total"),
    [
        ("12,300,000", "1,500", 12_301_500),
        ("12.300.000", "1.500", 12_301_500),
        ("12 300 000", "0", 12_300_000),
        ("1.234,5", "1,5", 1236),
        ("10.25", "1.125", 11.375),
    ],
)
def test_amounts_as_spreadsheets_show_them(desk, first, second, total):
    desk.run(year(f'"{first}"', 2023), year(f'"{second}"'))
    assert desk.rate().exposure == total


def test_a_workbook_with_two_measures_and_no_system(desk, files):
    book = files.xlsx(
        "running.xlsx",
        ["Month", "Fleet", "Train hours", "Train km (thousands)"],
        [datetime(2024, 1, 1), "Class A", 123.456, 9],
        [datetime(2024, 2, 1), "Class A", None, 8],
    )
    assert "counts for S1 as a whole" in desk.log.import_files(book).warnings[0]
    assert desk.rate().exposure == 123.456
    desk.log.set_factor("train km", 0.01)
    assert desk.rate().exposure == pytest.approx(203.456)


def test_a_distance_waits_for_its_factor_and_is_named_where_hours_cover_only_part_of_it(desk):
    assert "haztrace factor" in desk.run(year("80000"), headings="system,start,end,km").warnings[0]
    desk.log.set_factor("train km", 0.0125)
    desk.run("S1,2024-01-01,2024-01-31,90", name="hours.csv")
    assert desk.rate().exposure == 90
    assert "is not counted" in desk.rate().notes[0]


@pytest.mark.parametrize("headings", ["Asset,Location,km,Year", "Date,Name,Hours", "Date,System,km,Description"])
def test_other_tables_with_such_columns_are_not_claimed(headings):
    assert not is_exposure_table(headings.split(","))


def test_a_column_of_units(desk):
    desk.run("S1,2023,10,train-hours", "S1,2024,99,miles", headings="system,year,amount,unit")
    assert {item.fields["unit"] for item in desk.log.list("Exposure")} == {"train hours", "train miles"}
    assert "not a unit" in refusal(desk.run, "S1,2022,9,days", headings="system,year,amount,unit")


def test_exposure_that_has_not_happened_yet_does_not_count(desk):
    assert "ends in the future" in desk.run(year(365, 2025)).warnings[0]
    assert desk.rate().exposure == pytest.approx(166)


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (year(10, 2031), "in the future"),
        ("S1,2024-05-01,2024-04-01,10", "before it starts"),
        ("S1,2024-05-01,,10", "end is empty"),
        (year(-5), "above zero"),
        (year("lots"), "column 'hours'"),
        (year("1e99"), "not an amount"),
        (year('"1,500"'), "thousands or a decimal"),
        (year(5, system="S11"), "Did you mean S1"),
        (year(5, system=""), "system is empty"),
        ("S1,2024-13,2024-14,10", "not a period"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_written(desk, row, expected):
    message = refusal(desk.run, year(10, 2023), row)
    assert "exposure.csv, row 3" in message
    assert expected in message
    assert desk.log.list("Exposure") == ()


def test_a_figure_that_has_moved_to_another_period_is_named(desk):
    desk.run(year(700, 2021), year(900))
    (warning,) = desk.run(year(700, 2023), year(900)).warnings
    assert "same figure for 2021-01-01 to 2021-12-31 before" in warning


def test_months_may_stand_across_the_columns(desk, files):
    rows = ("S1,North,train hours,100,200,,300", "S1,South,train hours,10,20,30,60", "Total,,,110,220,30,360")
    report = desk.run(*rows, headings="System,Depot,Unit,Jan-24,Feb-24,Mar-24,Total")
    assert (report.added, desk.rate().exposure, len(report.warnings)) == ({"Exposure": 5}, 360, 2)
    months = [datetime(2023, 1, 1), datetime(2023, 2, 1)]
    desk.log.import_files(files.xlsx("older.xlsx", ["Train hours (thousands)"], [], ["System", *months], ["S1", 1, 2]))
    assert desk.rate(on="2023-02-28").exposure == 3000
    assert "what its figures measure" in refusal(desk.run, "S1,5,6", headings="System,2021,2022")


@pytest.mark.parametrize(
    ("headings", "row", "period"),
    [
        ("Week ending,Fleet hours", "2024-01-14,9", ("2024-01-08", "2024-01-14")),
        ("Week commencing,Revenue hours", "2024-01-08,9", ("2024-01-08", "2024-01-14")),
        ("Period beginning,Period ending,Hours in service", "2024-01-08,2024-02-04,9", ("2024-01-08", "2024-02-04")),
    ],
)
def test_periods_as_operators_head_them(desk, headings, row, period):
    desk.run(f"S1,{row}", headings=f"System,{headings}")
    (item,) = desk.log.list("Exposure")
    assert (item.fields["start"], item.fields["end"], desk.rate().exposure) == (*period, 9)


def test_a_table_for_the_whole_year_has_months_to_come_and_sums_so_far(desk):
    report = desk.run(
        "S1,2025-01,5", "S1,2025-12,0", "S1,YTD,5", "All systems,2025-01,5", headings="system,month,hours"
    )
    assert (report.added, len(report.warnings)) == ({"Exposure": 1}, 3)
