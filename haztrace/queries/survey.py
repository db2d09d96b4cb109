"""The whole live log, loaded once for the questions that are about all of it."""

from collections import defaultdict
from functools import cached_property

from haztrace.analysis.verdicts import Assessment
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.library import live_graph


class Survey:
    def __init__(self, transaction: Transaction) -> None:
        self.transaction = transaction
        self.graph = live_graph(transaction.graph)
        self.matrix = transaction.matrix()
        self.now = transaction.now()
        self._by_kind: dict[str, list[Node]] = defaultdict(list)
        for node in self.graph.nodes.values():
            self._by_kind[node.kind].append(node)

    def of_kind(self, kind: str) -> list[Node]:
        return self._by_kind[kind]

    @cached_property
    def assessment(self) -> Assessment:
        return Assessment(self.graph, self.now)
