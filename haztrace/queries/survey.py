"""The whole live log, loaded once for the questions that are about all of it."""

from functools import partial

from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import Subgraph
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.snapshots import _supply


class Survey(LogSnapshot):
    def __init__(self, transaction: Transaction, part: Subgraph | None = None) -> None:
        """With `part`, its answers are right only for items whose surroundings are wholly in it."""
        graph = part or kept_graph(transaction)
        super().__init__(graph, transaction.now(), transaction.matrix(), partial(_supply, transaction))
        self.transaction = transaction


def old_style(transaction: Transaction) -> list:
    from importlib import import_module
    from importlib.util import find_spec

    found = []
    for area in ("changes", "fault_trees", "monitoring"):
        if find_spec(name := f"haztrace.queries.{area}.checks") and hasattr(import_module(name), "find_gaps"):
            found += import_module(name).find_gaps(Survey(transaction))
    return found
