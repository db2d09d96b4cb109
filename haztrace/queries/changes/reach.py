"""What a change reaches, and by which paths."""

from collections.abc import Iterable

from haztrace.analysis.changes.spread import DOWN, Trail, upwards
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.changes.scout import Scout


class Reach:
    """The impact rule applied to live items. Where they are the targets of changes, paths start at the change."""

    def __init__(self, transaction: Transaction, items: Iterable[Node], targets: dict[str, list[Node]]) -> None:
        nodes = {node.id: node for node in items}
        self.trail = Trail([*nodes, *targets])
        self.trail.branch(targets, lambda change: [node.id for node in targets[change]])
        nodes |= {node.id: node for group in targets.values() for node in group}
        self.changed = list(nodes)
        self.scout = Scout(transaction, nodes.values())
        self.graph = graph = self.scout.found
        self.scout.gather_impact(self.changed)
        self.below = self.trail.extend(self.changed, lambda item: graph.starts(item, DOWN))
        self.affected = self.trail.extend(self.below, lambda item: upwards(graph, item))
        self.scout.step("changes/beside", self.affected)
        tests = self.trail.branch(self.affected, lambda item: graph.starts(item, ("VERIFIES",)))
        self.tests = self.of_kind("Test") + tests

    def of_kind(self, *kinds: str) -> list[str]:
        return self.scout.of_kind(self.affected, *kinds)
