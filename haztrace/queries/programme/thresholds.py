"""The tolerable rate and the SIL of each hazard and function, by subsystem."""

from collections import defaultdict
from typing import NamedTuple

from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.analysis.ordering import by_id, natural
from haztrace.analysis.programme.thresholds.limits import PLACEMENT, functions_above, strictest_function, threshold_of
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node


class ThresholdRow(NamedTuple):
    """One hazard or function."""

    item: str
    kind: str
    title: str
    rate: float | None  # per hour
    stated_in: str  # where that rate comes from, in words
    sil: int | None


def thresholds_by_system(log: LogSnapshot) -> dict[str, list[ThresholdRow]]:
    """Under the nearest system, functions first. Those in no system come last, under the empty id."""
    rows = defaultdict(list)
    for node in (*by_id(log.of_kind("Function")), *by_id(log.of_kind("Hazard"))):
        if not node.is_placeholder:
            for system in _systems_of(log.graph, node) or [""]:
                rows[system].append(_row(log.graph, node))
    return {system: rows[system] for system in sorted(rows, key=lambda system: (not system, natural(system)))}


def _systems_of(graph: Subgraph, node: Node) -> set[str]:
    """A worksheet places only its hazards, so a function in no system is listed with them."""
    systems = _nearest_systems(graph, node.id)
    if not systems and node.kind == "Function":
        for hazard in graph.starts(node.id, ("ARISES_IN",)):
            systems |= _nearest_systems(graph, hazard)
    return systems


def _nearest_systems(graph: Subgraph, item: str) -> set[str]:
    systems: set[str] = set()
    for part in (item, *(function.id for function in functions_above(graph, item))):
        systems.update(end for end in graph.ends(part, PLACEMENT) if graph.nodes[end].kind == "System")
    return systems


def _row(graph: Subgraph, node: Node) -> ThresholdRow:
    threshold = threshold_of(graph, node)
    name = threshold.limit.name if threshold.limit else None
    function = strictest_function(functions_above(graph, node.id))
    if name == "function" and function:
        stated_in = f"the threshold of {function.id}"
    elif name == "threshold":
        stated_in = "its own threshold"
    else:
        stated_in = limit_phrase(name)
    return ThresholdRow(node.id, node.kind, node.title, threshold.rate, stated_in, threshold.sil)
