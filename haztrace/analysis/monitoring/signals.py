"""Tests for early warning. With a constant rate, each gives a false alarm at most this often."""

import math
from collections.abc import Iterable

from haztrace.analysis.monitoring.timeline import OccurrenceCount, Timeline

FALSE_ALARMS = 0.05
FEWEST_FOR_A_TREND = 4


def p_rising(occurrences: Iterable[OccurrenceCount], timeline: Timeline) -> float | None:
    """Laplace's test, in exposure rather than time: at a constant rate, occurrences fall evenly through it."""
    from scipy.special import ndtr

    count, places = 0, 0.0
    for one in occurrences:
        if timeline.covers(one.day, one.first):
            count += one.number
            places += one.number * (timeline.through(one.first - 1) + timeline.through(one.day)) / 2 / timeline.total
    return float(ndtr((0.5 - places / count) * math.sqrt(12 * count))) if count >= FEWEST_FOR_A_TREND else None


def p_at_least(count: int, expected: float) -> float:
    """The Poisson chance of so many or more."""
    from scipy.special import gammainc

    return float(gammainc(count, expected)) if count else 1.0


def p_share_at_least(count: int, total: int, share: float) -> float:
    """The binomial chance that so many or more of all the occurrences fall in this share of the exposure."""
    from scipy.special import betainc

    return float(betainc(count, total - count + 1, min(share, 1.0))) if count else 1.0


def p_different(count: int, exposure: float, other_count: int, other_exposure: float) -> float:
    """The exact two-sided test of two Poisson rates, given the sum of the counts."""
    total, share = count + other_count, exposure / (exposure + other_exposure)
    return min(1.0, 2 * min(p_share_at_least(count, total, share), p_share_at_least(other_count, total, 1 - share)))
