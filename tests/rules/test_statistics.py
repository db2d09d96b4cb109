"""The statistics of monitoring, against closed forms and printed tables of chi-squared."""

from math import exp, log, sqrt
from statistics import NormalDist
from unittest.mock import patch

import pytest
from pytest import approx

from haztrace.analysis.monitoring import poisson, signals
from haztrace.analysis.monitoring.crossing import RateHistory
from haztrace.analysis.monitoring.early_warning import direction_of, warnings_of
from haztrace.analysis.monitoring.tally import Tally
from haztrace.analysis.monitoring.timeline import Timeline
from haztrace.analysis.monitoring.updating import prior_shape, update
from tests.rules.service import daily, occurrence, period


def test_the_bounds_are_those_of_the_chi_squared_table():
    assert poisson.estimate(3, 1000) == approx((3e-3, 1.635 / 2000, 15.507 / 2000), rel=1e-3)
    assert poisson.estimate(0, 0.5) == approx((0, 0, -log(0.05) / 0.5))
    assert poisson.estimate(3, 0) == (None, None, None)


@pytest.mark.parametrize(
    ("count", "hours", "threshold", "verdict"),
    [
        (0, 299_500, 1e-5, "undemonstrated"),
        (0, 299_600, 1e-5, "demonstrated"),
        (1, 474_300, 1e-5, "undemonstrated"),
        (1, 474_400, 1e-5, "demonstrated"),
        (3, 300_000, 1e-5, "undemonstrated"),
        (29, 100, 0.29, "undemonstrated"),
        (3, 299_999, 1e-5, "exceeded"),
        (1, 0.5, 1e-5, "exceeded"),
        (0, 1e9, None, "unknown"),
        (1, 0, 1e-5, "unknown"),
    ],
)
def test_a_rate_is_demonstrated_by_its_upper_bound_and_exceeded_by_its_estimate(count, hours, threshold, verdict):
    assert poisson.verdict(count, hours, threshold) == verdict


def test_the_clean_exposure_needed_is_what_the_upper_bound_lacks():
    assert poisson.clean_exposure_needed(0, 1e5, 1e-5) == approx(-log(0.05) * 1e5 - 1e5)
    assert not poisson.is_exceeded(1, 0, 1e-5)
    assert not poisson.is_exceeded(0, 1, 0)


def test_a_prediction_weighs_by_its_error_factor():
    assert [prior_shape(factor) for factor in (None, 0.5, 1)] == [0.5] * 3
    assert prior_shape(2) == approx(1 / (exp((log(2) / 1.64485) ** 2) - 1), rel=1e-4)
    assert prior_shape(1e6) == prior_shape(1000)
    assert update(1e-3, 2, 3, 500) == approx((5 / 2500, 3.940 / 5000, 18.307 / 5000), rel=1e-3)


def test_the_tail_probabilities_are_exact():
    assert signals.p_at_least(2, 0.5) == approx(1 - exp(-0.5) * 1.5)
    assert signals.p_at_least(0, 0) == signals.p_share_at_least(0, 3, 0) == 1
    assert signals.p_share_at_least(2, 3, 0.1) == approx(3 * 0.1**2 * 0.9 + 0.1**3)
    assert signals.p_share_at_least(2, 3, 1.01) == 1
    assert signals.p_different(3, 100, 0, 900) == approx(2 * 0.1**3)
    assert signals.p_different(3, 100, 1, 900) == approx(2 * (4 * 0.1**3 * 0.9 + 0.1**4))
    assert signals.p_different(1, 900, 3, 100) == approx(2 * (4 * 0.1**3 * 0.9 + 0.1**4))
    assert signals.p_different(1, 100, 1, 100) == 1


def test_laplaces_test_places_each_occurrence_in_the_exposure():
    timeline = daily(10, 10)
    mean_place = (0.55 + 3 * 0.9) / 4
    expected = 1 - NormalDist().cdf((mean_place - 0.5) * sqrt(12 * 4))
    assert signals.p_rising([occurrence(6), occurrence(12, 3, first=9), occurrence(20)], timeline) == approx(expected)
    assert signals.p_rising([occurrence(2, 4, first=-1)], timeline) > 0.99
    assert signals.p_rising([occurrence(9, 3), occurrence(20)], timeline) is None


def test_a_trend_needs_a_p_value_of_five_per_cent():
    directions = [direction_of(p) for p in (None, 0.05, 0.051, 0.949, 0.951)]
    assert directions == ["too few", "rising", "no clear trend", "no clear trend", "falling"]


def warnings(occurrences, threshold, timeline=None):
    return list(warnings_of(Tally(occurrences, timeline or daily(10, 10), 100), threshold, 2))


def test_a_rising_rate_or_a_bad_window_gives_a_warning():
    assert warnings([occurrence(10, 4)], None) == [("trend", "The rate is rising (p = 0.00091).")]
    assert warnings([occurrence(8), occurrence(9, 2)], 0.01) == [
        ("window", "The rate in the 2 days to 0001-01-10 is 0.1, above the threshold 0.01 (p = 0.018).")
    ]
    assert warnings([occurrence(9)], 0.01) == []
    assert warnings([occurrence(9)], 0.01, Timeline([])) == []


def test_a_tally_runs_from_the_end_of_one_day_to_the_end_of_another():
    tally = Tally([occurrence(2), occurrence(3, 2), occurrence(31, 4, first=4)], daily(10, 10), today=5)
    assert [tally.between(0, 2), tally.between(2, 4), tally.between(4, 5)] == [(1, 20), (2, 20), (4, 10)]
    assert tally.between(20, 30) == (0, 0)


def test_exposure_is_spread_evenly_within_each_period():
    timeline = Timeline([period(21, 21, 0.5), period(3, 12, 100), period(5, 6, 40), period(30, 40, 0)])
    assert (timeline.first, timeline.last, timeline.total) == (3, 21, 140.5)
    assert [timeline.through(day) for day in (2, 3, 4, 5, 6, 12, 20, 21, 99)] == [
        0,
        10,
        20,
        50,
        80,
        140,
        140,
        140.5,
        140.5,
    ]
    assert [timeline.begun_by(day) for day in (1, 4, 5, 21)] == [100, 100, 140, 140.5]
    assert [day for day in (2, 3, 12, 13, 21, 22) if timeline.covers(day)] == [3, 12, 21]
    assert [timeline.covers(15, 12), timeline.covers(15, 13)] == [True, False]
    assert [Timeline([]).through(5), Timeline([]).begun_by(5), Timeline([]).covers(5)] == [0, 0, False]
    assert Timeline([period(1, 20, 5, id="b"), period(2, 3, 5, id="a")]).last == 20


def history(*occurrences, answered=(), timeline=None):
    """One occurrence in ten days is at the threshold."""
    return RateHistory(occurrences, timeline or daily(10, 40), 0.01, answered)


def named(crossing):
    return crossing and (crossing.occurrence.id, crossing.number, crossing.exposure)


def test_a_rate_within_its_threshold_has_no_present_crossing():
    assert history(occurrence(5), occurrence(30, 3)).present_crossing() is None
    assert history(occurrence(10), occurrence(20)).crossing_from(1) is None


def test_the_crossing_is_where_the_rate_last_went_above_the_threshold():
    assert named(history(occurrence(5), occurrence(8), occurrence(15, 3)).present_crossing()) == ("O-5", 1, 50)
    assert named(history(occurrence(5), occurrence(11, 4)).present_crossing()) == ("O-11", 5, 110)
    assert named(history(occurrence(5), occurrence(10, 4)).present_crossing()) == ("O-5", 1, 50)
    assert named(history(occurrence(1, 2), occurrence(25), occurrence(26, 2)).present_crossing()) == ("O-25", 3, 250)
    assert named(history(occurrence(1), occurrence(30, 4)).crossing_from(5)) == ("O-1", 1, 10)
    assert named(history(occurrence(1), occurrence(30, 4)).crossing_from(11)) == ("O-30", 5, 300)
    assert named(history(occurrence(2), occurrence(3), occurrence(22, 3)).crossing_from(15)) == ("O-2", 1, 20)
    assert named(history(occurrence(5), occurrence(20, 4, first=8)).present_crossing()) == ("O-5", 1, 50)


def test_occurrences_before_any_exposure_are_not_within_the_threshold():
    timeline = Timeline([period(10, 19, 50)])
    assert named(history(occurrence(2), occurrence(12), timeline=timeline).present_crossing()) == ("O-2", 1, 50)
    assert named(history(occurrence(2), occurrence(4), timeline=timeline).present_crossing()) == ("O-2", 1, 50)


def test_an_answered_occurrence_counts_towards_the_rate_but_starts_no_case():
    assert named(history(occurrence(5, 4), occurrence(8), answered={"O-5"}).present_crossing()) == ("O-8", 5, 80)
    assert history(occurrence(5, 5), answered={"O-5"}).present_crossing() is None
    assert named(history(occurrence(20), occurrence(21, 4), answered={"O-21"}).crossing_from(1)) == ("O-20", 5, 210)


def test_a_late_discovery_does_not_delay_an_exceedance_that_others_showed():
    late = occurrence(5, discovered=30)
    assert named(history(late, occurrence(8, 4)).present_crossing()) == ("O-8", 4, 80)
    assert named(history(late, occurrence(8, 4, discovered=35)).present_crossing()) == ("O-5", 1, 50)
    assert named(history(late, occurrence(12)).crossing_from(1)) == ("O-5", 1, 50)


def test_a_rate_that_was_never_within_its_threshold_crossed_it_with_the_first_occurrence():
    assert named(history(occurrence(1), occurrence(2, 4)).present_crossing()) == ("O-1", 1, 10)
    timeline = Timeline([period(1, 1, 0.5)])
    assert named(RateHistory([occurrence(1), occurrence(2, 2)], timeline, 2, ()).present_crossing()) == ("O-2", 3, 0.5)


def test_the_crossing_is_that_of_the_day_asked_about():
    record = history(occurrence(5), occurrence(25, 4, first=3), occurrence(26))
    assert named(record.crossing_from(25)) == ("O-25", 5, 250)
    late_start = Timeline([period(10, 19, 50)])
    assert named(history(occurrence(8), timeline=late_start).crossing_from(3)) == ("O-8", 1, 50)


def test_a_window_warns_at_exactly_five_per_cent():
    with patch.object(signals, "p_at_least", return_value=0.05):
        assert [method for method, _ in warnings([occurrence(9)], 0.01)] == ["window"]


def test_rounding_adds_no_exposure_after_the_last_period():
    timeline = Timeline([period(1, 1, 0.1), period(1, 2, 0.4)])
    assert timeline.through(10**6) == timeline.through(3)
