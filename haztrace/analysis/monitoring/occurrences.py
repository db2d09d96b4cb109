"""Counting occurrences, and finding the hazards that they belong to."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from haztrace.analysis.monitoring.stored_values import count_of, day_of
from haztrace.analysis.monitoring.timeline import OccurrenceCount
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import Node

Cells = Sequence[Any]  # an occurrence's id, date, discovered, start and count, as occurrences_of.cypher lists them


def cells_of(node: Node) -> Cells:
    """An occurrence in the form in which many are loaded at once."""
    return node.id, *map(node.fields.get, ("date", "discovered", "start", "count"))


def count_occurrences(rows: Collection[Cells], entered: Mapping[str, int], on: int | None) -> list[OccurrenceCount]:
    """Those that had begun by the day `on`, in order of time.

    Nothing is dropped for being unreadable. One with no date counts on the day it was `entered`.
    One whose count is no number counts once.
    """
    occurrences = []
    for item, date, discovered, start, count in rows:
        day = day_of(date) or entered[item]
        first = day
        number: int | None = 1
        if count is not None:
            number = count_of(count)
            first = min(day_of(start) or day, day)
        if number == 0 or (on is not None and first > on):
            continue
        occurrences.append(OccurrenceCount(day, day_of(discovered) or day, item, number or 1, first))
    return sorted(occurrences)


def nearest_hazards(graph: Subgraph, subject: str) -> list[Node]:
    """The first hazard on each way up from a cause, a sub-hazard or a fault event."""
    links = links_with("precursor")

    def upwards(item: str) -> list[str]:
        return [] if graph.nodes[item].kind == "Hazard" else graph.ends(item, links)

    reached = reach(graph.ends(subject, links), upwards) - {subject}
    return [graph.nodes[item] for item in sorted(reached) if graph.nodes[item].kind == "Hazard"]
