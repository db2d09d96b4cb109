"""Which hours count for a hazard, and that none counts twice."""

import pytest

from haztrace.analysis.monitoring.demonstration import Version, names_versions, present_hours
from haztrace.analysis.monitoring.exposure import Exposures, measuring_systems, outside_exposure, uncounted_exposure
from haztrace.analysis.monitoring.periods import overlaps
from haztrace.analysis.monitoring.totals import likely_totals, means_all
from haztrace.analysis.monitoring.units import in_hours
from tests.rules.service import daily, exposure_of, occurrence, period
from tests.rules.support import Project


@pytest.mark.parametrize(
    ("one", "other", "is_overlap"),
    [
        (period(1, 10, 1), period(10, 20, 2), False),
        (period(1, 10, 1), period(9, 20, 2), True),
        (period(1, 2, 1), period(1, 2, 2), True),
        (period(1, 10, 1), period(10, 10, 2), True),
        (period(1, 10, 1), period(1, 1, 2), True),
        (period(1, 1, 1), period(2, 2, 2), False),
        (period(1, 1, 1), period(2, 3, 2), False),
        (period(1, 9, 1), period(1, 9, 2, system="S-2"), False),
        (period(1, 9, 1), period(1, 9, 2, fleet="A"), True),
        (period(1, 9, 1, fleet="a"), period(1, 9, 2, fleet="A"), True),
        (period(1, 9, 1, fleet="B"), period(1, 9, 2, fleet="A"), False),
        (period(1, 9, 1, location="B"), period(1, 9, 2, fleet="A"), True),
        (period(1, 9, 1, location="X", fleet="B"), period(1, 9, 2, fleet="A"), False),
    ],
)
def test_periods_overlap_unless_they_only_touch_or_are_of_different_things(one, other, is_overlap):
    assert list(overlaps([one, other])) == ([(other, one)] if is_overlap else [])
    assert list(overlaps([other, one])) == ([(one, other)] if is_overlap else [])


def test_a_period_that_is_left_out_takes_no_days():
    first, second, third, fourth, fifth = (period(day, day + 5, 1) for day in (1, 4, 7, 2, 8))
    assert list(overlaps([first, second, third, fourth, fifth])) == [(second, first), (fourth, first), (fifth, third)]
    assert list(overlaps([])) == []


def hours(converted):
    return sorted(one.amount for one in converted.periods)


def test_other_units_count_only_with_a_factor_and_the_systems_own_comes_first():
    periods = [period(1, 9, 100, unit="km"), period(1, 9, 100, unit="km", system="S-2"), period(11, 19, 7)]
    assert hours(in_hours(periods, {}, "hours")) == [7]
    assert in_hours(periods, {}, "hours").unconverted == periods[:2]
    converted = in_hours(periods, {("km", ""): 0.5, ("km", "S-2"): 0.25}, "hours")
    assert (hours(converted), converted.unconverted) == ([7, 25, 50], [])


@pytest.mark.parametrize("factors", [{}, {("cycles", ""): 0.5}])
def test_running_in_two_units_counts_once_in_hours(factors):
    converted = in_hours([period(1, 9, 100, unit="cycles"), period(1, 9, 7)], factors, "hours")
    assert (hours(converted), converted.unconverted, converted.doubled) == ([7], [], [])


def test_a_converted_measure_goes_before_one_with_no_factor():
    periods = [period(1, 9, 100, unit="cycles"), period(1, 9, 100, unit="km")]
    assert hours(in_hours(periods, {("km", ""): 0.5}, "hours")) == [50]
    assert in_hours(periods[::-1], {}, "hours")[2:] == ([periods[0]], [])


@pytest.mark.parametrize("other", [period(3, 9, 8), period(1, 9, 8, unit="km"), period(3, 19, 8, unit="km")])
def test_any_other_overlap_is_reported(other):
    kept = period(3, 9, 7)
    assert in_hours([other, kept], {}, "hours").doubled == [(other, kept)]


@pytest.mark.parametrize(
    ("units", "factors", "matrix_hours", "meant", "counted"),
    [
        ("train operating", {}, "train hours", "train hours", [1]),
        ("train operating", {}, "hours", "hours", []),
        ("train", {}, "hours", "train hours", [1]),
        ("train", {("train hours", ""): 2.0}, "hours", "hours", [2]),
        ("train operating", {("operating hours", ""): 1.0}, "hours", "operating hours", [2]),
        ("engine", {}, "hours", "hours", []),
    ],
)
def test_one_kind_of_hours_needs_no_factor(units, factors, matrix_hours, meant, counted):
    periods = [period(day, day, day, unit=f"{unit} hours") for day, unit in enumerate(units.split(), 1)]
    converted = in_hours(periods, factors, matrix_hours)
    assert (converted.unit, hours(converted)) == (meant, counted)


@pytest.mark.parametrize(
    ("links", "measured", "systems"),
    [
        ("H-1 ARISES_IN F-1, F-1 PART_OF S-1, S-1 PART_OF S-2", "S-1 S-2", "S-1"),
        ("H-1 ARISES_IN F-1, F-1 PART_OF S-1, S-1 PART_OF S-2", "S-2", "S-2"),
        ("H-1 ARISES_IN S-1, H-1 ARISES_IN S-2, S-1 PART_OF S-2", "S-1 S-2", "S-1"),
        ("H-1 ARISES_IN S-1, H-1 ARISES_IN S-2", "S-1 S-2", "S-1 S-2"),
        ("H-1 ARISES_IN S-1, H-1 ARISES_IN F-1, S-1 PART_OF S-2, F-1 PART_OF S-2", "S-1 S-2", "S-2"),
        ("H-1 ARISES_IN S-1, H-1 ARISES_IN S-2, S-1 PART_OF S-2, S-2 PART_OF S-1", "S-1 S-2", "S-2"),
        ("H-1 ARISES_IN S-2, S-1 PART_OF S-2", "S-1", ""),
    ],
)
def test_the_nearest_measured_systems_count_and_none_within_another(links, measured, systems):
    assert measuring_systems(Project(links).graph(), ["H-1"], measured.split()) == tuple(systems.split())


def test_exposure_counts_up_to_the_day_asked_about():
    graph = Project("H-1 ARISES_IN S-1, H-2 ARISES_IN S-2, S-2 PART_OF S-1").graph()
    periods = {
        "S-1": [period(1, 4, 8, unit="km"), period(5, 14, 100, unit="train hours"), period(20, 29, 100)],
        "S-2": [period(10, 19, 100, system="S-2")],
    }
    exposures = Exposures(graph, periods, {}, "train hour", until=9)
    assert (exposures.of("H-2").systems, exposures.of("H-2").timeline.total) == (("S-1",), 50)
    assert exposures.of("H-1").timeline.last == 9
    assert exposures.with_factors({("km", ""): 0.5}).of("H-1").timeline.total == 54
    assert Exposures(graph, periods, {}, "hour", until=10).of("H-2").timeline.total == 10
    assert Exposures(graph, periods, {}, "operating hour", until=9).of("H-1").timeline.total == 0


def test_what_is_left_out_is_named():
    exposure = exposure_of(period(1, 9, 5, "X-1"), period(2, 9, 5, "X-2"), period(20, 29, 5, unit="km"))
    assert list(uncounted_exposure(exposure)) == [
        ("S-1", 'The km of S-1 are not counted until `haztrace factor "km" HOURS` says how they convert.'),
        ("X-2", "Exposure X-2 (0001-01-02 to 0001-01-09) overlaps X-1 (0001-01-01 to 0001-01-09), and is not counted."),
    ]
    assert outside_exposure([occurrence(3), occurrence(9, first=2)], daily(1, 3)) == ""
    assert outside_exposure([occurrence(2, first=-1)], daily(1, 3)) == ""
    message = outside_exposure([occurrence(day) for day in range(4, 10)], daily(1, 3))
    assert message.startswith("Counted, but outside any exposure period: O-4 (0001-01-04), O-5")
    assert message.endswith(" and 1 more.")


def totals(*periods):
    return [(total.facet, total.name, [one.amount for one in total.periods]) for total in likely_totals(periods)]


def fleets(first=1, last=10, **amounts):
    return [period(first, last, amount, fleet=name) for name, amount in amounts.items()]


def test_a_name_may_say_that_it_is_a_total():
    assert [means_all(name) for name in ("All depots", "Whole fleet", "Fleet", "All north")] == [
        True,
        True,
        False,
        False,
    ]
    assert totals(*fleets(All=70, A=10)) == [("fleet", "All", [70])]
    assert totals(*fleets(All=70)) == totals(*fleets(All=70, A=0)) == []
    assert totals(*fleets(All=70), *fleets(11, 20, A=10)) == totals(*fleets(11, 20, All=70), *fleets(A=10)) == []
    assert totals(*fleets(All=70), *fleets(10, 20, A=10)) == totals(*fleets(10, 20, All=70), *fleets(A=10)) != []


def test_a_total_is_as_large_as_two_or_more_others():
    assert totals(*fleets(A=100, B=200, C=301)) == [("fleet", "C", [301])]
    assert totals(*fleets(A=100, B=200, C=310)) == totals(*fleets(A=100, B=100)) == []
    later = fleets(11, 20, A=100, B=200, C=900)
    assert totals(*fleets(A=100, B=200, C=300), *later) == [("fleet", "C", [300])]
    assert totals(*fleets(A=100, B=200, C=301), *later) == []
    assert totals(*fleets(1, 4, A=7), *fleets(5, 9, A=100, B=200, C=300)) == [("fleet", "C", [300])]
    assert totals(*fleets(A=1, B=2, C=3), period(1, 10, 5, equipment="Relay")) == [("fleet", "C", [3])]
    assert totals(*fleets(1, 4, A=70), *fleets(5, 9, A=1, B=2, C=3)) == [("fleet", "C", [3])]


def test_a_likely_total_demonstrates_nothing():
    exposure = exposure_of(*fleets(A=100, B=200, C=300))
    assert (exposure.timeline.total, present_hours(exposure, [])) == (600, (300, 0, []))
    assert not names_versions(exposure)


def test_only_hours_on_the_newest_version_demonstrate_a_rate():
    exposure = exposure_of(
        period(1, 10, 1),
        period(11, 20, 20, version="v9"),
        period(21, 30, 300, version="V 2"),
        period(31, 40, 4000),
        period(41, 50, 50000, version="2"),
    )
    assert names_versions(exposure)
    note = "21 of its hours were not run on the present version, and demonstrate nothing for it."
    assert present_hours(exposure, []) == (54300, 21, [note])
    assert present_hours(exposure, [Version("CMP-1", "9", 5)])[:2] == (4020, 11)


def test_of_versions_that_start_together_the_higher_is_the_newest():
    exposure = exposure_of(period(1, 10, 10, version="9"), period(1, 10, 30, version="10"))
    assert present_hours(exposure, []).hours == 30
    exposure = exposure_of(period(1, 10, 10, version="2", fleet="A"), period(1, 10, 30, fleet="B"))
    assert present_hours(exposure, []).hours == 40


def test_each_piece_of_equipment_has_its_own_versions():
    exposure = exposure_of(period(1, 10, 10, version="1", equipment="A"), period(5, 10, 30, version="2", equipment="B"))
    assert present_hours(exposure, [Version("CMP-1", "2", None)]) == (40, 0, [])
    versions = [Version("CMP-2", "3", None), Version("CMP-1", "4", None)]
    assert present_hours(exposure, versions).notes == ["No exposure is of version 4 of CMP-1. Check which version ran."]


def test_hours_from_before_the_last_change_of_version_demonstrate_nothing():
    exposure = exposure_of(period(11, 20, 100))
    hours, since, [note] = present_hours(exposure, [Version("CMP-2", "2", 13), Version("CMP-1", "2", 15)])
    assert (hours, since) == (60, 15)
    assert note.startswith("40 of its hours were run before the version of CMP-1 changed on 0001-01-15,")
    assert present_hours(exposure, [Version("CMP-1", "2", 12)]).hours == 90
    assert present_hours(exposure, [Version("CMP-1", "2", 30)]).hours == 0
    assert present_hours(exposure, [Version("CMP-1", "2", 11), Version("CMP-2", "2", None)]) == (100, 0, [])
