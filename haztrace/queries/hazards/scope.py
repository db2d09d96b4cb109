"""What belongs to one system. In doubt, it does."""

from collections.abc import Iterable

from haztrace.analysis.hazards.products import holdings
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.queries.hazards.disturbances import COVERS
from haztrace.queries.survey import Survey

_DOWNWARDS = COVERS | {"ARISES_IN"}
_TOWARDS_HAZARDS = ("SATISFIES", "REFINES", "IMPLEMENTS", "MITIGATES", "FAILS_AS", "PERFORMS", "CAUSES")


class Scope:
    def __init__(self, survey: Survey, system: str) -> None:
        self._graph = survey.graph
        self._placed = self._within(node.id for node in survey.of_kind("System"))
        homeless = [hazard.id for hazard in survey.of_kind("Hazard") if hazard.id not in self._placed]
        self._own = self._within([system]) | self._below(homeless)
        for assumption in survey.of_kind("Assumption"):
            held = holdings(assumption, steps_of(self._graph, assumption.id))
            if any(holder in self._own for holding in held for holder in holding.route):
                self._own.add(assumption.id)

    def __contains__(self, item: str) -> bool:
        if item in self._own or item in self._placed:
            return item in self._own
        subjects = self._graph.ends(item, LINK_TYPES)  # of a change or an occurrence, say
        return not self._own.isdisjoint(subjects) or self._placed.isdisjoint(subjects)

    def _within(self, systems: Iterable[str]) -> set[str]:
        """The systems' parts, the hazards that arise in them or that they cause or control, and all below those."""
        graph = self._graph
        parts = reach(systems, lambda item: graph.starts(item, ("PART_OF",)))
        served = reach(
            parts, lambda item: () if graph.nodes[item].kind == "Hazard" else graph.ends(item, _TOWARDS_HAZARDS)
        )
        return self._below(served)

    def _below(self, items: Iterable[str]) -> set[str]:
        return reach(items, lambda item: self._graph.starts(item, _DOWNWARDS))
