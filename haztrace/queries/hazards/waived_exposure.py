"""Whether the exposure behind a waived rate has been cut. The text of the finding would not show that."""

from haztrace.analysis.monitoring.settings import FACTOR
from haztrace.analysis.monitoring.stored_values import number_of
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import Value
from haztrace.platform.change_sets import THE_LOG, Operation
from haztrace.platform.store import Transaction
from haztrace.queries.history import recorded_with
from haztrace.queries.library import nodes_of_kind
from haztrace.queries.traversal import Traversal


def exposure_cut_since(transaction: Transaction, hazard: Node, entry: int) -> str | None:
    """A sentence on the first entry after this one that lowered a factor, or some exposure of the hazard's systems."""
    graph = transaction.graph
    revised = [node.id for node in nodes_of_kind(graph, "Exposure") if node.changed_seq > entry]
    revised += [node.id for node in nodes_of_kind(graph, "Exposure", retired=True) if node.retired_seq > entry]
    traversal = Traversal(transaction, [hazard])
    traversal.walk("monitoring/settings_above", [hazard.id])
    own = {link.start for link in graph.edges_from(revised) if link.end in traversal.found.nodes}
    for header, operation in recorded_with(transaction, {*own, THE_LOG}, "edit", "retire", "configure"):
        if header.seq > entry and _cuts_exposure(operation):
            return f"The exposure that counts was lowered on {header.time[:10]} (entry {header.seq})."
    return None


def _cuts_exposure(operation: Operation) -> bool:
    for name, (old, new) in operation.fields.items():
        if (name == "amount" or name.startswith(FACTOR)) and _amount(new) < _amount(old):
            return True
    return operation.verb == "retire"


def _amount(value: Value | None) -> float:
    return 0.0 if value is None else number_of(value) or 0.0
