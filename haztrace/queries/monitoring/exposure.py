"""Whose exposure counts for a hazard."""

from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Iterator
from typing import NamedTuple

from haztrace.analysis.monitoring.periods import Period, iso
from haztrace.analysis.monitoring.settings import factors_in
from haztrace.analysis.monitoring.stored_values import period_of
from haztrace.analysis.monitoring.timeline import OccurrenceCount, Timeline
from haztrace.analysis.monitoring.units import Converted, in_hours
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.platform.graph import Graph
from haztrace.platform.properties import node_from
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher
from haztrace.queries.traversal import Traversal
from haztrace.queries.views import natural

_NAMED = 5


class Exposure(NamedTuple):
    systems: tuple[str, ...]
    timeline: Timeline
    converted: Converted


def periods_of(graph: Graph, systems: Iterable[str]) -> dict[str, list[Period]]:
    periods = defaultdict(list)
    for row in graph.query(cypher("monitoring/exposure_of"), ids=list(systems)):
        if period := period_of(node_from(row["item"]), row["system"]):
            periods[row["system"]].append(period)
    return dict(periods)


class Exposures:
    """The exposure of some hazards, up to the end of a day."""

    def __init__(self, transaction: Transaction, hazards: Collection[Node], until: int) -> None:
        traversal = Traversal(transaction, hazards)
        traversal.walk("monitoring/settings_above", [hazard.id for hazard in hazards])
        self._graph, self._until = traversal.found, until
        stored = periods_of(transaction.graph, traversal.of_kind(traversal.found.nodes, "System"))
        begun = {system: [period for period in own if period.first <= until] for system, own in stored.items()}
        self._periods = {system: own for system, own in begun.items() if own}
        self._factors, self._hours = factors_in(transaction.settings()), f"{transaction.matrix().unit}s"
        self._by_systems: dict[tuple[str, ...], Exposure] = {}

    def of(self, *hazards: str) -> Exposure:
        systems = measuring_systems(self._graph, hazards, self._periods)
        if systems not in self._by_systems:
            periods = [period for system in systems for period in self._periods[system]]
            converted = in_hours(periods, self._factors, self._hours)
            timeline = Timeline(period.until(self._until) for period in converted.periods)
            self._by_systems[systems] = Exposure(systems, timeline, converted)
        return self._by_systems[systems]


def measuring_systems(graph: Subgraph, hazards: Iterable[str], measured: Container[str]) -> tuple[str, ...]:
    """From the most particular places where they arise, the nearest systems with exposure. None lies within another."""

    def parents(place: str) -> list[str]:
        return graph.ends(place, ("PART_OF",))

    def nested(places: set[str]) -> Iterator[tuple[str, str]]:
        """Each pair of them in which the first contains the second. In a loop, the ids decide."""
        around = {place: reach([place], parents) & places for place in places} if len(places) > 1 else {}
        return (
            (outer, inner) for inner in around for outer in around[inner] if inner not in around[outer] or outer < inner
        )

    places = {place for hazard in hazards for place in graph.ends(hazard, ("ARISES_IN",))}
    places -= {outer for outer, _ in nested(places)}
    reached = reach(places, lambda place: () if place in measured else parents(place))
    systems = {system for system in reached if system in measured}
    return tuple(sorted(systems - {inner for _, inner in nested(systems)}, key=natural))


def outside_exposure(occurrences: Iterable[OccurrenceCount], timeline: Timeline) -> str:
    """A sentence that names the occurrences on days with no exposure, or nothing."""
    outside = [one for one in occurrences if not timeline.covers(one.day, one.first)]
    names = listing([f"{one.id} ({iso(one.day)})" for one in outside], _NAMED)
    return f"Counted, but outside any exposure period: {names}." if outside else ""
