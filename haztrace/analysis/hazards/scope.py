"""What belongs to one system. An item that belongs to no system counts for every one."""

from collections.abc import Iterable

from haztrace.analysis.hazards.products import holdings
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.links import LINK_TYPES, links_with
from haztrace.graph_schema.records import Node

_DOWNWARDS = links_with("approval") | {"ARISES_IN"}
TOWARDS_HAZARDS = (links_with("evidence") | {"PERFORMS"}) - {"VERIFIES", "SUPPORTS", "PART_OF", "INSTANCE_OF"}


class Scope:
    """`item in scope` says whether a finding on the item counts for the system."""

    def __init__(self, log: LogSnapshot, system: str) -> None:
        graph = log.graph
        self._graph = graph
        self._of_any_system = belonging_to(graph, [node.id for node in log.of_kind("System")])
        of_no_system = [hazard.id for hazard in log.of_kind("Hazard") if hazard.id not in self._of_any_system]
        self._own = belonging_to(graph, [system]) | _below(graph, of_no_system)
        for assumption in log.of_kind("Assumption"):
            for holding in holdings(assumption, steps_of(graph, assumption.id)):
                if self._own.intersection(holding.route):
                    self._own.add(assumption.id)

    def __contains__(self, item: str) -> bool:
        if item in self._own:
            return True
        if item in self._of_any_system:
            return False
        subjects = self._graph.ends(item, LINK_TYPES)  # of a change or an occurrence, say
        return not self._own.isdisjoint(subjects) or self._of_any_system.isdisjoint(subjects)


def is_in_scope(log: LogSnapshot, item: str) -> bool:
    """Whether an item counts for the system that the snapshot asks about. With no system, every item does."""
    return log.system is None or item in log.derived(_scope)


def hazards_in_scope(log: LogSnapshot) -> list[Node]:
    """The hazards that count for the system that the snapshot asks about."""
    return [hazard for hazard in log.of_kind("Hazard") if is_in_scope(log, hazard.id)]


def belonging_to(graph: Subgraph, systems: Iterable[str]) -> set[str]:
    """The systems' parts, the hazards that arise in them or that they cause or control, and all below those."""

    def towards_hazards(item: str) -> list[str]:
        return [] if graph.nodes[item].kind == "Hazard" else graph.ends(item, TOWARDS_HAZARDS)

    parts = reach(systems, lambda item: graph.starts(item, ("PART_OF",)))
    return _below(graph, reach(parts, towards_hazards))


def _scope(log: LogSnapshot) -> Scope:
    return Scope(log, log.system or "")


def _below(graph: Subgraph, items: Iterable[str]) -> set[str]:
    return reach(items, lambda item: graph.starts(item, _DOWNWARDS))
