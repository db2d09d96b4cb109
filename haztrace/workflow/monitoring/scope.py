"""Which hazards and occurrences a change can have affected."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from haztrace.analysis.monitoring.settings import FACTOR
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import Node
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.library import find_nodes
from haztrace.queries.monitoring.occurrences import cells_by_subject
from haztrace.queries.traversal import Traversal

_SUBJECTS = ("Hazard", "Cause", "FaultEvent")
_INTO_TREES = links_with("tree") | {"MODELLED_BY"}


class Scope(NamedTuple):
    hazards: list[Node]  # live ones, whose rate or threshold may have changed
    occurrences: list[Node]  # which may have gained or lost a hazard


def scope_of(transaction: Transaction, applied: Sequence[Operation]) -> Scope:
    graph = transaction.graph
    ends = {operation.to for operation in applied if operation.type in links_with("rate") | _INTO_TREES}
    nodes = graph.nodes({operation.item for operation in applied} | ends)
    by_kind = defaultdict(list)
    for node in nodes.values():
        by_kind[node.kind].append(node.id)
    # A new record's links are among the operations already.
    added = {operation.item for operation in applied if operation.verb == "add"}
    links = graph.edges_from({*by_kind["Occurrence"], *by_kind["Exposure"], *by_kind["Exceedance"]} - added)
    nodes |= graph.nodes(link.end for link in links if link.type in links_with("rate") | {"CASE_OF"})
    if any(operation.verb == "configure" and _changes_rates(operation) for operation in applied):
        nodes |= {node.id: node for node in find_nodes(graph, "monitoring/watched")}
    traversal = Traversal(transaction, nodes.values())
    traversal.walk("monitoring/up_the_trees", traversal.of_kind(nodes, *_SUBJECTS))
    traversal.walk("monitoring/within", traversal.of_kind(nodes, "System", "Function"))
    nodes = traversal.found.nodes | graph.nodes(_below_moved_subjects(transaction, applied, nodes))
    return Scope(
        [node for node in nodes.values() if node.kind == "Hazard" and not node.retired],
        [node for node in nodes.values() if node.kind == "Occurrence"],
    )


def _changes_rates(operation: Operation) -> bool:
    return any(name == "matrix" or name.startswith(FACTOR) for name in operation.fields)


def _below_moved_subjects(transaction: Transaction, applied: Sequence[Operation], nodes: dict[str, Node]) -> set[str]:
    """The occurrences at or below a subject that was retired, reinstated or moved."""
    moved = {
        operation.item
        for operation in applied
        if operation.verb in ("retire", "reinstate") or operation.type in links_with("precursor") | _INTO_TREES
    }
    traversal = Traversal(transaction, nodes.values())
    subjects = traversal.of_kind(moved, *_SUBJECTS)
    subjects += (link.start for link in traversal.walk("monitoring/precursors", subjects))
    return {row[0] for rows in cells_by_subject(transaction, set(subjects)).values() for row in rows}
