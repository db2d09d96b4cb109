"""Bringing exposure to the hours that thresholds are stated in."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from haztrace.analysis.monitoring.periods import Period, overlaps
from haztrace.analysis.monitoring.timeline import Timeline
from haztrace.graph_schema.areas.monitoring import HOURS, KINDS_OF_HOURS

EVERY_SYSTEM = ""
KM_PER_MILE = 1.609344
Factors = Mapping[tuple[str, str], float]  # (unit, system): hours for each unit


class Converted(NamedTuple):
    periods: list[Period]  # in hours
    unit: str  # which hours
    unconverted: list[Period]  # no factor is stated, and nothing else measures that running
    doubled: list[tuple[Period, Period]]  # left out, and the period that it overlaps


def in_hours(periods: Sequence[Period], factors: Factors, matrix_hours: str) -> Converted:
    """Running that is measured in two units counts once, in the one that needs no converting."""
    stated = {
        period: factors.get((period.unit, period.subject), factors.get((period.unit, EVERY_SYSTEM)))
        for period in periods
    }
    unit = matrix_hours if matrix_hours in KINDS_OF_HOURS else _hours_meant(stated)
    factor = {period: given or (1.0 if period.unit in (HOURS, unit) else 0.0) for period, given in stated.items()}
    ranked = sorted(factor, key=lambda period: (not factor[period], factor[period] != 1, period.unit, period.id))
    spare = dict(overlaps(ranked))
    kept = [period for period in ranked if period not in spare]
    counted = [period._replace(amount=period.amount * factor[period]) for period in kept if factor[period]]
    covers = Timeline(counted).covers

    def is_second_measure(period: Period, other: Period) -> bool:
        return period.unit != other.unit and (not factor[other] or (covers(period.first) and covers(period.last)))

    doubled = [pair for pair in spare.items() if not is_second_measure(*pair)]
    return Converted(counted, unit, [period for period in kept if not factor[period]], doubled)


def _hours_meant(stated: Mapping[Period, float | None]) -> str:
    """The kind of hours with a stated factor of 1, else the only kind in use that has none."""
    for wanted in (1, None):
        kinds = {period.unit for period, factor in stated.items() if factor == wanted and period.unit in KINDS_OF_HOURS}
        if kinds:
            return kinds.pop() if len(kinds) == 1 else HOURS
    return HOURS
