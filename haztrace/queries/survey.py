"""The whole live log, loaded once for the questions that are about all of it."""

from collections import defaultdict
from functools import cached_property

from haztrace.analysis.evidence.verdicts import Assessment
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.standing import with_standing
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.results import Item
from haztrace.queries.rows import Rows
from haztrace.queries.views import by_id, item_view


class Survey:
    def __init__(self, transaction: Transaction, part: Subgraph | None = None) -> None:
        """With `part`, its answers are right only for items whose surroundings are wholly in it."""
        self.transaction = transaction
        self.graph = part or kept_graph(transaction)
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

    def hazards(self) -> Rows[Item]:
        """As users see them, with verdict and status, sorted by id."""
        verdict = self.assessment.verdict
        views = Rows(item_view(node, self.matrix, verdict(node.id)) for node in by_id(self.of_kind("Hazard")))
        return with_standing(self.transaction, views)
