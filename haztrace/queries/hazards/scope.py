"""What belongs to one system. In doubt, it does."""

from collections.abc import Iterable

from haztrace.analysis.hazards.products import holdings
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.hazards.terms import SAFETY_CLASSES, term
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.queries.hazards.disturbances import COVERS
from haztrace.queries.survey import Survey

_DOWNWARDS = COVERS | {"ARISES_IN"}
_TOWARDS_HAZARDS = ("SATISFIES", "REFINES", "IMPLEMENTS", "MITIGATES", "FAILS_AS", "PERFORMS", "CAUSES")


class Scope:
    def __init__(self, survey: Survey, system: str) -> None:
        self._graph = graph = survey.graph
        self._placed = _within(graph, (node.id for node in survey.of_kind("System")))
        homeless = [hazard.id for hazard in survey.of_kind("Hazard") if hazard.id not in self._placed]
        self._own = _within(graph, [system]) | _below(graph, homeless)
        for assumption in survey.of_kind("Assumption"):
            held = holdings(assumption, steps_of(graph, assumption.id))
            if any(holder in self._own for holding in held for holder in holding.route):
                self._own.add(assumption.id)

    def __contains__(self, item: str) -> bool:
        if item in self._own or item in self._placed:
            return item in self._own
        subjects = self._graph.ends(item, LINK_TYPES)  # of a change or an occurrence, say
        return not self._own.isdisjoint(subjects) or self._placed.isdisjoint(subjects)


def systems_without_hazards(survey: Survey) -> list[str]:
    """Those whose own safety class says that they have some. A log with no hazard has a finding of its own."""
    graph, systems = survey.graph, survey.of_kind("System")
    hazards = {hazard.id for hazard in survey.of_kind("Hazard")}
    classes = ("safety-critical", "safety-related")
    bearing = [system.id for system in systems if term(system, "safety_class", SAFETY_CLASSES) in classes]
    if not bearing or not hazards or not hazards <= _within(graph, (system.id for system in systems)):
        return []  # a hazard of no system counts for every one
    return [system for system in bearing if hazards.isdisjoint(_within(graph, [system]))]


def _within(graph: Subgraph, systems: Iterable[str]) -> set[str]:
    """The systems' parts, the hazards that arise in them or that they cause or control, and all below those."""
    parts = reach(systems, lambda item: graph.starts(item, ("PART_OF",)))
    served = reach(parts, lambda item: () if graph.nodes[item].kind == "Hazard" else graph.ends(item, _TOWARDS_HAZARDS))
    return _below(graph, served)


def _below(graph: Subgraph, items: Iterable[str]) -> set[str]:
    return reach(items, lambda item: graph.starts(item, _DOWNWARDS))
