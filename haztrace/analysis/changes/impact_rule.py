"""The impact rule: down from the changed items, then up from all of those, and never down again."""

from collections.abc import Iterable, Mapping, Sequence

from haztrace.analysis.changes.paths import PathTree
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import Node

DOWN = links_with("breakdown")
UP = links_with("impact")
_TOWARDS_A_SYSTEM = links_with("placement") | {"INSTANCE_OF"}


class ImpactScope:
    """What a change to some live items reaches, and by which paths.

    `targets` holds the live targets of each change. The path to a target starts at its change.
    """

    def __init__(self, graph: Subgraph, items: Sequence[Node], targets: Mapping[str, Sequence[Node]]) -> None:
        self.graph = graph
        self.changed = list(changed_nodes(items, targets))
        self.paths = PathTree([node.id for node in items] + list(targets))
        self.paths.step(targets, lambda change: [node.id for node in targets[change]])
        self.below = self.paths.walk(self.changed, lambda item: graph.starts(item, DOWN))  # with the changed items
        self.affected = self.paths.walk(self.below, lambda item: upwards(graph, item))  # with all of `below`
        verifying = self.paths.step(self.affected, lambda item: graph.starts(item, ("VERIFIES",)))
        self.tests = self.of_kind("Test") + verifying

    def of_kind(self, kind: str) -> list[str]:
        """The affected items of one kind."""
        return of_kind(self.graph, self.affected, kind)

    def add_units(self) -> list[str]:
        """Add the paths to the units concerned, and return those units.

        A changed design concerns all its units, and those of its assemblies. A changed unit concerns only itself.
        """
        graph = self.graph
        designs = reach(of_kind(graph, self.below, "Component"), lambda item: graph.ends(item, ("PART_OF",)))
        installed = self.paths.step(sorted(designs), lambda design: graph.starts(design, ("INSTANCE_OF",)))
        return self.of_kind("ConfigItem") + installed

    def add_documents(self, units: Sequence[str]) -> list[str]:
        """Add the paths to the documents and assumptions that support an affected item or a unit, and return them."""
        return self.paths.step([*self.affected, *units], lambda item: self.graph.starts(item, ("SUPPORTS",)))

    def uncovered_requirements(self) -> set[str]:
        """Affected requirements for which the graph holds no test, of their own or of a derived requirement."""
        graph = self.graph
        tested = {link.end for link in graph.edges if link.type == "VERIFIES"}
        covered = reach(tested, lambda item: graph.ends(item, ("REFINES",)))
        uncovered = set()
        for item in self.of_kind("Requirement"):
            is_only_a_heading = graph.nodes[item].is_heading and not graph.ends(item, UP)
            if item not in covered and not is_only_a_heading:
                uncovered.add(item)
        return uncovered

    def reaching_no_hazard(self) -> set[str]:
        """The changed items from which the rule leads to no hazard."""
        graph = self.graph

        def against_the_rule(item: str) -> list[str]:
            functions = of_kind(graph, graph.ends(item, ("ARISES_IN",)), "Function")
            return graph.starts(item, UP) + functions

        below_a_hazard = reach(of_kind(graph, graph.nodes, "Hazard"), against_the_rule)
        return set(self.changed) - reach(below_a_hazard, lambda item: graph.ends(item, DOWN))


def changed_nodes(items: Sequence[Node], targets: Mapping[str, Sequence[Node]]) -> dict[str, Node]:
    """The items and the targets of the changes, each once."""
    nodes = {node.id: node for node in items}
    for of_one_change in targets.values():
        for node in of_one_change:
            nodes[node.id] = node
    return nodes


def of_kind(graph: Subgraph, items: Iterable[str], *kinds: str) -> list[str]:
    """Those of the items that are of one of these kinds."""
    return [item for item in items if graph.nodes[item].kind in kinds]


def upwards(graph: Subgraph, item: str) -> list[str]:
    """From a function the way up leads to its hazards. From a system it does not: that would flag everything."""
    above = graph.ends(item, UP)
    if graph.nodes[item].kind == "Function":
        above += graph.starts(item, ("ARISES_IN",))
    return above


def affected_by(graph: Subgraph, changed: Iterable[str]) -> set[str]:
    """All that the rule reaches from these items, without the paths."""
    below = reach(changed, lambda item: graph.starts(item, DOWN))
    return reach(below, lambda item: upwards(graph, item))


def nearest_systems(graph: Subgraph, items: Iterable[str]) -> set[str]:
    """The systems that the items lie in, but not the larger systems that those are part of."""

    def outwards(item: str) -> list[str]:
        if graph.nodes[item].kind == "System":
            return []
        return graph.ends(item, _TOWARDS_A_SYSTEM)

    return set(of_kind(graph, reach(items, outwards), "System"))
