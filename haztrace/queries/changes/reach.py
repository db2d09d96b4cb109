"""Gathering what a change reaches, in as few rounds of queries as the graph is deep."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from haztrace.analysis.changes.spread import DOWN, Trail, affected_by, upwards
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.platform.store import Transaction
from haztrace.queries.library import Explorer


class Scout(Explorer):
    """Asks each query about each item once, so that walks which meet cost nothing twice. Read answers in `found`."""

    def __init__(self, transaction: Transaction, starts: Iterable[Node]) -> None:
        super().__init__(transaction, starts)
        self._asked: dict[str, set[str]] = defaultdict(set)

    def step(self, query: str, ids: Iterable[str]) -> list[LinkKey]:
        new = set(ids) - self._asked[query]
        self._asked[query] |= new
        return super().step(query, new)

    def gather_impact(self, changed: Collection[str]) -> None:
        below = {*changed, *(link.start for link in self.walk("changes/parts", changed))}
        self.walk("above", below)
        functions = self.of_kind(affected_by(self.found, changed), "Function")
        self.walk("above", {link.start for link in self.step("hazards_of_functions", functions)})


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
