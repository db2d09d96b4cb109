"""What belongs to one system. An item that belongs to no system counts for every one."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

from haztrace.analysis.argument.own_elements import OwnElements
from haztrace.analysis.hazards.duties import DUTIES
from haztrace.analysis.hazards.products import holdings, with_wholes
from haztrace.analysis.hazards.retirement_rules import RETIRED_ITEMS, closed_hazard_weakened
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.hazards.terms import SAFETY_CASES, term
from haztrace.analysis.rules import Finding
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
        routes = _routes(log)
        generic = _generic_beneath(graph, self._own, routes)
        self._inherited = belonging_to(graph, generic) - self._own
        for whole in with_wholes(graph, system):
            self._own.update(graph.starts(whole, ("SUPPORTS", "CONCERNS")))
        for condition, route in routes:
            self._of_any_system.add(condition)
            if self._own.intersection(route) or route[-1] in generic:
                self._own.add(condition)
        self._own |= self._inherited
        elements = log.derived(OwnElements)  # of the argument; each counts where the claim above it does
        self._own |= elements.hanging_from(self.__contains__) | (elements.nodes.keys() - elements.attached)
        self._of_any_system |= elements.attached

    def __contains__(self, item: str) -> bool:
        if item in self._own:
            return True
        if item in self._of_any_system:
            return False
        subjects = self._graph.ends(item, LINK_TYPES)  # of a change or an occurrence, say
        return not self._own.isdisjoint(subjects) or self._of_any_system.isdisjoint(subjects)

    def is_inherited(self, item: str) -> bool:
        """Whether the item counts only because it belongs to a generic safety case beneath the system."""
        return item in self._inherited


def is_in_scope(log: LogSnapshot, item: str) -> bool:
    """Whether an item counts for the system that the snapshot asks about. With no system, every item does."""
    return log.system is None or item in log.derived(_scope)


def is_inherited(log: LogSnapshot, item: str) -> bool:
    """Whether the item belongs to a generic safety case beneath the system that the snapshot asks about."""
    return log.system is not None and log.derived(_scope).is_inherited(item)


def counts_for_system(log: LogSnapshot, finding: Finding) -> bool:
    """The same for a finding. A closed hazard that has been moved out of the system leaves its finding behind."""
    if is_in_scope(log, finding.item):
        return True
    if finding.rule is not closed_hazard_weakened:
        return False
    former_places = log.fact(DUTIES)[finding.item].then.places
    return any(place in log.graph.nodes and is_in_scope(log, place) for place in former_places)


def has_own_hazards(log: LogSnapshot) -> bool:
    """Whether any hazard counts for the system, besides those of the generic safety cases beneath it."""
    hazards = hazards_in_scope(log)
    return any(not is_inherited(log, hazard.id) for hazard in hazards)


def hazards_in_scope(log: LogSnapshot) -> list[Node]:
    """The hazards that count for the system that the snapshot asks about."""
    return [hazard for hazard in log.of_kind("Hazard") if is_in_scope(log, hazard.id)]


def belonging_to(graph: Subgraph, systems: Iterable[str]) -> set[str]:
    """The systems' parts, the hazards that arise in them or that they cause or control, and all below those."""

    def towards_hazards(item: str) -> list[str]:
        return [] if graph.nodes[item].kind == "Hazard" else graph.ends(item, TOWARDS_HAZARDS)

    parts = reach(systems, lambda item: graph.starts(item, ("PART_OF",)))
    return _below(graph, reach(parts, towards_hazards))


def _routes(log: LogSnapshot) -> list[tuple[str, tuple[str, ...]]]:
    """Each exported condition with the systems that it came through. Retiring it does not part those systems."""
    conditions = [(node, steps_of(log.graph, node.id)) for node in log.of_kind("Assumption")]
    conditions += [(one.node, one.steps) for one in log.fact(RETIRED_ITEMS) if one.node.kind == "Assumption"]
    routes = []
    for condition, taken in conditions:
        routes += [(condition.id, holding.route) for holding in holdings(condition, taken) if holding.route]
    return routes


def _generic_beneath(graph: Subgraph, own: set[str], routes: list[tuple[str, tuple[str, ...]]]) -> set[str]:
    """The generic safety cases from which these systems have had a condition, directly or through one another."""
    givers = defaultdict(set)
    for _, route in routes:
        live = [graph.nodes[system] for system in route if system in graph.nodes]
        for giver, receiver in pairwise(live):
            if _is_built_on(receiver, giver):
                givers[receiver.id].add(giver.id)
    return reach(own.intersection(givers), lambda system: givers.get(system, ())) - own


def _is_built_on(receiver: Node, giver: Node) -> bool:
    level = term(giver, "safety_case", SAFETY_CASES)
    if level:
        return level != "specific application"
    return term(receiver, "safety_case", SAFETY_CASES) in ("generic application", "specific application")


def _scope(log: LogSnapshot) -> Scope:
    return Scope(log, log.system or "")


def _below(graph: Subgraph, items: Iterable[str]) -> set[str]:
    return reach(items, lambda item: graph.starts(item, _DOWNWARDS))
