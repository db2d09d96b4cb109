"""Exposure and occurrences in memory. Days are plain numbers, and day 1 is 0001-01-01."""

from haztrace.analysis.monitoring.exposure import Exposures
from haztrace.analysis.monitoring.periods import Period
from haztrace.analysis.monitoring.timeline import OccurrenceCount, Timeline
from haztrace.graph_schema.areas.monitoring import FACETS
from tests.rules.support import Project


def period(first, last, amount, id="", unit="hours", system="S-1", **facets):
    named = tuple(facets.get(facet, "") for facet in FACETS)
    return Period(id or f"X-{first}-{amount}-{'-'.join(facets.values())}", system, first, last, amount, unit, named)


def occurrence(day, number=1, first=None, discovered=None):
    return OccurrenceCount(day, discovered or day, f"O-{day}", number, first or day)


def daily(hours, days):
    """So many hours on each day from day 1, each day a period of its own."""
    return Timeline(period(day, day, hours) for day in range(1, days + 1))


def exposure_of(*periods):
    """That of H-1, which arises in S-1."""
    return Exposures(Project("H-1 ARISES_IN S-1").graph(), {"S-1": list(periods)}, {}, "hour", 1000).of("H-1")
