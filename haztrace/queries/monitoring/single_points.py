"""Loading the fault trees above whatever has occurred."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from haztrace.analysis.monitoring.single_points import COMBINING_GATES, hazards_brought_about
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.library import find_nodes
from haztrace.queries.traversal import Traversal


class OccurredInTrees(NamedTuple):
    """The fault events, and the causes and hazards that events model, which have occurred."""

    subjects: list[str]
    graph: Subgraph  # with the trees above them
    single_points: dict[str, list[str]]  # by hazard, the subjects that bring it about by themselves


def occurred_in_trees(transaction: Transaction) -> OccurredInTrees:
    """Loaded once for each state of the log."""
    found: OccurredInTrees | None
    head, found = transaction.memory.get(__name__, (None, None))
    if found is None or head != transaction.head:
        found = trees_above(transaction, find_nodes(transaction.graph, "monitoring/occurred_in_trees"))
        transaction.memory[__name__] = transaction.head, found
    return found


def trees_above(transaction: Transaction, occurred: Iterable[Node]) -> OccurredInTrees:
    """The same for any hazards, causes and fault events."""
    traversal = Traversal(transaction, occurred)
    graph = traversal.found
    subjects = sorted(graph.nodes)
    traversal.walk("monitoring/up_the_trees", subjects)
    combining = [node.id for node in graph.nodes.values() if node.fields.get("gate") in COMBINING_GATES]
    traversal.step("fault_trees/inputs", combining)
    single_points = defaultdict(list)
    for subject in subjects:
        for hazard in hazards_brought_about(graph, subject):
            single_points[hazard].append(subject)
    return OccurredInTrees(subjects, graph, dict(single_points))
