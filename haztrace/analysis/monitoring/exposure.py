"""Whose exposure counts for a hazard, and what is left out."""

from collections.abc import Container, Iterable, Iterator, Mapping
from copy import copy
from typing import NamedTuple

from haztrace.analysis.monitoring.periods import Period, iso
from haztrace.analysis.monitoring.timeline import OccurrenceCount, Timeline
from haztrace.analysis.monitoring.totals import Total, likely_totals
from haztrace.analysis.monitoring.units import Converted, Factors, in_hours
from haztrace.analysis.ordering import in_order
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.errors import command
from haztrace.graph_schema.phrases import listing

_MOST_NAMED = 5


class Exposure(NamedTuple):
    """The running of some systems, in hours."""

    systems: tuple[str, ...]
    timeline: Timeline
    converted: Converted
    totals: list[Total]  # counted, but likely to repeat other exposure


class Exposures:
    """The exposure of some hazards, up to the end of the day `until`.

    `graph` holds the hazards and all the systems above them, and `periods` the exposure of each system.
    """

    def __init__(
        self, graph: Subgraph, periods: Mapping[str, list[Period]], factors: Factors, matrix_unit: str, until: int
    ) -> None:
        self._graph = graph
        self._factors = factors
        self._matrix_hours = f"{matrix_unit}s"
        self._until = until
        self._periods = {}
        for system, own in periods.items():
            begun = [period for period in own if period.first <= until]
            if begun:
                self._periods[system] = begun
        self._by_systems: dict[tuple[str, ...], Exposure] = {}

    def with_factors(self, factors: Factors) -> "Exposures":
        """The same running, converted by other factors."""
        other = copy(self)
        other._factors = factors
        other._by_systems = {}
        return other

    def of(self, *hazards: str) -> Exposure:
        """The exposure that counts for these hazards together."""
        systems = measuring_systems(self._graph, hazards, self._periods)
        if systems not in self._by_systems:
            periods = [period for system in systems for period in self._periods[system]]
            converted = in_hours(periods, self._factors, self._matrix_hours)
            timeline = Timeline(period.until(self._until) for period in converted.periods)
            self._by_systems[systems] = Exposure(systems, timeline, converted, list(likely_totals(converted.periods)))
        return self._by_systems[systems]


def measuring_systems(graph: Subgraph, hazards: Iterable[str], measured: Container[str]) -> tuple[str, ...]:
    """The systems whose exposure counts for these hazards. `measured` holds the systems that have exposure.

    Start from the innermost places in which the hazards arise, and go up to the nearest measured systems.
    If one of those is part of another, only the outer one counts, so that no running is counted twice.
    """
    places: set[str] = set()
    for hazard in hazards:
        places.update(graph.ends(hazard, ["ARISES_IN"]))
    places -= {outer for outer, _ in _nested_pairs(graph, places)}
    reached = reach(places, lambda place: () if place in measured else graph.ends(place, ["PART_OF"]))
    systems = {system for system in reached if system in measured}
    systems -= {inner for _, inner in _nested_pairs(graph, systems)}
    return in_order(systems)


def _nested_pairs(graph: Subgraph, places: set[str]) -> list[tuple[str, str]]:
    """Each pair in which the first contains the second. In a loop, the lower id counts as the outer place."""
    if len(places) < 2:
        return []
    containing = {place: reach([place], lambda one: graph.ends(one, ["PART_OF"])) & places for place in places}
    pairs = []
    for inner in places:
        for outer in containing[inner]:
            is_loop = inner in containing[outer]
            if not is_loop or outer < inner:
                pairs.append((outer, inner))
    return pairs


def outside_exposure(occurrences: Iterable[OccurrenceCount], timeline: Timeline) -> str:
    """A sentence that names the occurrences on days with no exposure, or nothing."""
    outside = [f"{one.id} ({iso(one.day)})" for one in occurrences if not timeline.covers(one.day, one.first)]
    if not outside:
        return ""
    return f"Counted, but outside any exposure period: {listing(outside, _MOST_NAMED)}."


def uncounted_exposure(exposure: Exposure) -> Iterator[tuple[str, str]]:
    """The exposure that is left out: an item to look at, and why."""
    for system, unit in sorted({(period.subject, period.unit) for period in exposure.converted.unconverted}):
        factor = command("factor", f'"{unit}"', "HOURS")
        yield system, f"The {unit} of {system} are not counted until " + factor + " says how they convert."
    for period, other in exposure.converted.doubled:
        yield period.id, f"Exposure {period.id} ({period}) overlaps {other.id} ({other}), and is not counted."
