"""What the rules on fault trees need besides the live graph."""

from __future__ import annotations

from typing import TYPE_CHECKING

from haztrace.analysis.fault_trees.assessment.revisits import TREE_HISTORY, Edit, TreeHistory, allocated_trees
from haztrace.analysis.fault_trees.assessment.trees import HAZARD_TREES, TREES, AssessedTree
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import Subgraph
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.snapshots import supplies

if TYPE_CHECKING:
    from haztrace.analysis.fault_trees.study import Study


def load_trees_ahead(transaction: Transaction) -> list[AssessedTree]:
    """The trees of the whole log, to be solved while no transaction is open.

    The next snapshot of the whole log uses these same trees, unless something has been written meanwhile.
    """
    trees = _trees_in(kept_graph(transaction), transaction)
    transaction.memory[__name__] = transaction.head, trees
    return trees


def solve_trees(trees: list[AssessedTree]) -> None:
    """Work out their figures now."""
    for tree in trees:
        _ = tree.figures


@supplies(TREES)
def _trees(transaction: Transaction, log: LogSnapshot) -> list[AssessedTree]:
    if log.subjects is None:
        head, trees = transaction.memory.pop(__name__, (None, []))
        if head == transaction.head:
            return list(trees)
    return _trees_in(log.graph, transaction)


def _trees_in(graph: Subgraph, transaction: Transaction) -> list[AssessedTree]:
    if not any(node.kind == "FaultEvent" for node in graph.nodes.values()):
        return []
    from haztrace.queries.fault_trees.loading import studies_in

    return [AssessedTree(study) for study in studies_in(graph, transaction)]


@supplies(HAZARD_TREES)
def _hazard_trees(transaction: Transaction, log: LogSnapshot) -> dict[str, Study]:
    from haztrace.queries.fault_trees.loading import hazard_studies

    return hazard_studies(transaction, log.subjects)


@supplies(TREE_HISTORY)
def _tree_history(transaction: Transaction, log: LogSnapshot) -> TreeHistory:
    events: set[str] = set()
    for names in log.derived(allocated_trees).values():
        events.update(names)
    edits: list[tuple[int, Edit]] = [(header.seq, operation) for header, operation in transaction.history(events)]
    former_inputs = {edit.item for _, edit in edits if edit.type == "INPUT_OF"} - log.graph.nodes.keys()
    retired = [node.id for node in transaction.graph.nodes(former_inputs).values() if node.retired]
    retired_in = {}
    if retired:
        for header, operation in transaction.history(retired):
            if operation.verb == "retire":
                retired_in[operation.item] = header.seq
    return TreeHistory(edits, retired_in)
