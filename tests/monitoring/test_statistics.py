"""The formulas against scipy.stats, and their stated error rates by seeded simulation."""

import numpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from haztrace.analysis.monitoring import poisson, signals
from haztrace.analysis.monitoring.periods import Period, overlaps
from haztrace.analysis.monitoring.timeline import OccurrenceCount, Timeline

TRIALS = 20_000
AT_MOST_5_PERCENT = 0.05 + 3 * (0.05 * 0.95 / TRIALS) ** 0.5
MEANS = (0.3, 3, 10, 100)


@pytest.fixture
def chance():
    return numpy.random.default_rng(917)


@pytest.mark.parametrize("count", [0, 1, 2, 17, 100_000])
def test_the_upper_bound_is_the_chi_squared_one(count):
    assert poisson.estimate(count, 1e6).upper == pytest.approx(stats.chi2.ppf(0.95, 2 * count + 2) / 2e6)


@pytest.mark.parametrize("mean", MEANS)
@pytest.mark.slow
def test_each_bound_misses_the_true_rate_at_most_once_in_twenty(chance, mean):
    estimates = [poisson.estimate(count, 1.0) for count in chance.poisson(mean, TRIALS).tolist()]
    assert numpy.mean([one.upper < mean for one in estimates]) <= AT_MOST_5_PERCENT
    assert numpy.mean([one.lower > mean for one in estimates]) <= AT_MOST_5_PERCENT


@pytest.mark.parametrize("mean", MEANS)
def test_the_window_test_at_the_threshold(chance, mean):
    alarms = [signals.p_at_least(count, mean) <= 0.05 for count in chance.poisson(mean, TRIALS).tolist()]
    assert 0.02 < numpy.mean(alarms) <= AT_MOST_5_PERCENT


@pytest.mark.slow
@pytest.mark.parametrize("mean", [4, 12, 60])
def test_the_trend_test_is_not_misled_by_growing_traffic(chance, mean):
    periods = [Period("", "S", 1 + 100 * at, 100 + 100 * at, 1.0 + at, "hours", ()) for at in range(10)]
    timeline, trials = Timeline(periods), 3000
    traffic = numpy.repeat([period.amount for period in periods], 100)

    def alarms(weights):
        samples = (chance.choice(1000, chance.poisson(mean), p=weights / weights.sum()) + 1 for _ in range(trials))
        results = (
            signals.p_rising([OccurrenceCount(d, d, "", 1, d) for d in days.tolist()], timeline) for days in samples
        )
        return numpy.mean([p is not None and p <= 0.05 for p in results])

    assert 0.02 < alarms(traffic) <= 0.05 + 3 * (0.05 * 0.95 / trials) ** 0.5
    assert alarms(traffic * numpy.arange(1000) ** 3) > {4: 0.15, 12: 0.7, 60: 0.99}[mean]


@pytest.mark.parametrize("total", [5, 40, 400])
def test_a_breakdown_singles_out_a_place_at_most_once_in_twenty(chance, total):
    shares = [0.05, 0.1, 0.15, 0.3, 0.4]
    stands_out = [
        [len(shares) * signals.p_share_at_least(count, total, share) <= 0.05 for count in range(total + 1)]
        for share in shares
    ]
    samples = chance.multinomial(total, shares, TRIALS).tolist()
    alarms = [any(place[count] for place, count in zip(stands_out, counts, strict=True)) for counts in samples]
    assert 0.01 < numpy.mean(alarms) <= AT_MOST_5_PERCENT


@pytest.mark.parametrize("mean", [3, 30])
@pytest.mark.slow
def test_before_and_after_differ_by_chance_at_most_once_in_twenty(chance, mean):
    pairs = zip(chance.poisson(mean, TRIALS).tolist(), chance.poisson(2 * mean, TRIALS).tolist(), strict=True)
    assert 0.005 < numpy.mean([signals.p_different(a, 1, b, 2) <= 0.05 for a, b in pairs]) <= AT_MOST_5_PERCENT
    assert signals.p_different(9, 1, 1, 1) == pytest.approx(stats.binomtest(9, 10).pvalue)


SKETCHES = st.lists(
    st.tuples(st.integers(1, 30), st.integers(0, 12), *[st.sampled_from(["", "a", "b"])] * 2), max_size=8
)


@pytest.mark.slow
@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(SKETCHES)
def test_overlaps_and_exposure_agree_with_counting_days(sketches):
    periods = [
        Period(str(at), "S", first, first + length, 10.0, "hours", tuple(facets))
        for at, (first, length, *facets) in enumerate(sketches)
    ]

    def clash(one, other):
        shared = min(one.last, other.last) - max(one.first, other.first) + 1
        return shared > (0 if 1 in (one.days, other.days) else 1) and all(
            a == b or not a or not b for a, b in zip(one.facets, other.facets, strict=True)
        )

    kept = []
    for period in periods:
        kept += [] if any(clash(period, other) for other in kept) else [period]
    found = dict(overlaps(periods))
    assert set(found) == set(periods) - set(kept)
    assert all(clash(*pair) for pair in found.items())
    timeline = Timeline(kept)
    for day in range(45):
        expected = sum(period.until(day).amount for period in kept if period.first <= day)
        assert timeline.through(day) == pytest.approx(expected)
        assert timeline.covers(day) == any(period.first <= day <= period.last for period in kept)
