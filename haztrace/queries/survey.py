"""The whole live log, loaded once for the questions that are about all of it."""

from functools import partial

from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import Subgraph
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.standing import with_standing
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.results import Item
from haztrace.queries.rows import Rows
from haztrace.queries.snapshots import _supply
from haztrace.queries.views import by_id, item_view


class Survey(LogSnapshot):
    def __init__(self, transaction: Transaction, part: Subgraph | None = None) -> None:
        """With `part`, its answers are right only for items whose surroundings are wholly in it."""
        graph = part or kept_graph(transaction)
        super().__init__(graph, transaction.now(), transaction.matrix(), partial(_supply, transaction))
        self.transaction = transaction

    def hazards(self) -> Rows[Item]:
        """As users see them, with verdict and status, sorted by id."""
        verdict = self.assessment.verdict
        views = Rows(item_view(node, self.matrix, verdict(node.id)) for node in by_id(self.of_kind("Hazard")))
        return with_standing(self.transaction, views)
