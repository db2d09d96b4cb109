"""All the live items and their links. An open log keeps them, and reads again only what has been written since."""

from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Edge, Node
from haztrace.platform.journal import Head
from haztrace.platform.store import Transaction
from haztrace.queries.library import live_graph, nodes_of_kind
from haztrace.queries.traversal import Traversal

_MOST_OPERATIONS = 10_000  # past these, loading everything is about as quick


def kept_graph(transaction: Transaction) -> Subgraph:
    """The whole live graph. Other questions and threads share it, so do not change it."""
    head, kept = transaction.memory.get(__name__, (None, None))
    touched = _touched_since(transaction, head) if head else None
    graph = live_graph(transaction.graph) if touched is None else _refresh(transaction, kept, touched)
    transaction.memory[__name__] = transaction.head, graph
    return graph


def live_of_kind(transaction: Transaction, kind: str) -> list[Node]:
    """The live items of a kind. They come from the kept graph if there is one, since that is quicker."""
    if __name__ not in transaction.memory:
        return nodes_of_kind(transaction.graph, kind)
    return [node for node in kept_graph(transaction).nodes.values() if node.kind == kind]


def _touched_since(transaction: Transaction, head: Head) -> set[str] | None:
    """The items written since `head`. None if they are too many, or if that entry was rolled back."""
    if head == transaction.head:
        return set()
    items: list[str] = []
    for entry in transaction.entries(after=head.seq):
        if len(items) + len(entry.lines) > _MOST_OPERATIONS or entry.header.prev != head.hash:
            return None
        items += (operation.item for operation in entry.operations)  # of a link, its start
        head = entry.head
        if head == transaction.head:
            return set(items)
    return None


def _refresh(transaction: Transaction, kept: Subgraph, touched: set[str]) -> Subgraph:
    if not touched:
        return kept
    live = [node for node in transaction.graph.nodes(touched).values() if not node.retired]
    traversal = Traversal(transaction, live)
    traversal.step("neighbours", [node.id for node in live])
    edges = (Edge(edge.key, edge.start_fingerprint, edge.end_fingerprint) for edge in traversal.found.edges.values())
    return kept.replacing(touched, live, edges)
