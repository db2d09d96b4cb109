"""What the rules on fault trees need besides the live graph."""

from __future__ import annotations

from typing import TYPE_CHECKING

from haztrace.analysis.fault_trees.assessment.revisits import (
    ALL_TREE_EDITS,
    TREE_HISTORY,
    Edit,
    TreeHistory,
    allocated_trees,
)
from haztrace.analysis.fault_trees.assessment.trees import HAZARD_TREES, TREES, AssessedTree
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.library import nodes_of_kind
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


_TREE_LINKS = LINK_TYPES.keys() - {"PROOF_TEST_OF"}  # those are many, and change no tree


@supplies(TREES)
def _trees(transaction: Transaction, log: LogSnapshot) -> list[AssessedTree]:
    if log.subjects is None:
        head, trees = transaction.memory.pop(__name__, (None, []))
        if head == transaction.head:
            return list(trees)
    return _trees_in(log.graph, transaction)


def _trees_in(graph: Subgraph, transaction: Transaction) -> list[AssessedTree]:
    if not graph.by_kind().get("FaultEvent"):
        return []
    from haztrace.queries.fault_trees.loading import studies_in

    return [AssessedTree(study) for study in studies_in(graph, transaction)]


@supplies(HAZARD_TREES)
def _hazard_trees(transaction: Transaction, log: LogSnapshot) -> dict[str, Study]:
    from haztrace.queries.fault_trees.loading import hazard_studies

    if log.subjects is None:
        return hazard_studies(transaction)
    wanted = set(log.subjects)
    for item in log.subjects:
        wanted.update(log.graph.starts(item, ["CAUSES"]))
    return hazard_studies(transaction, wanted)


@supplies(ALL_TREE_EDITS)
def _all_tree_edits(transaction: Transaction, log: LogSnapshot) -> list[tuple[int, Edit]]:
    if log.subjects is not None and not log.of_kind("FaultEvent"):
        hazards = {hazard.id for hazard in log.subjects_of_kind("Hazard")}
        if not any(operation.type == "TOP_EVENT_OF" for _, operation in transaction.history(hazards)):
            return []
    graph = transaction.graph
    live = log.of_kind("FaultEvent") if log.subjects is None else nodes_of_kind(graph, "FaultEvent")
    nodes = [*live, *nodes_of_kind(graph, "FaultEvent", retired=True)]
    events = {node.id for node in nodes}
    if not events:
        return []
    history = transaction.history(events, _TREE_LINKS)
    hazards = {operation.to for _, operation in history if operation.type == "TOP_EVENT_OF"}
    history += [one for one in transaction.history(hazards) if not one.operation.is_on_link]
    return sorted(((header.seq, operation) for header, operation in history), key=lambda pair: pair[0])


@supplies(TREE_HISTORY)
def _tree_history(transaction: Transaction, log: LogSnapshot) -> TreeHistory:
    events: set[str] = set()
    for names in log.derived(allocated_trees).values():
        events.update(names)
    history = transaction.history(events, _TREE_LINKS)
    edits: list[tuple[int, Edit]] = [(header.seq, operation) for header, operation in history]
    former_inputs = {edit.item for _, edit in edits if edit.type == "INPUT_OF"} - log.graph.nodes.keys()
    retired = [node.id for node in transaction.graph.nodes(former_inputs).values() if node.retired]
    retired_in = {}
    if retired:
        for header, operation in transaction.history(retired):
            if operation.verb == "retire":
                retired_in[operation.item] = header.seq
    return TreeHistory(edits, retired_in)
