"""All the live items and their links. An open log keeps them, and reads again only what has been written since."""

from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import Edge, Node
from haztrace.platform.change_sets import Operation
from haztrace.platform.journal import Head
from haztrace.platform.store import Transaction
from haztrace.queries.library import graph_of, live_graph, nodes_of_kind
from haztrace.queries.traversal import Traversal

_MOST_OPERATIONS = 10_000  # past these, loading everything is about as quick


def kept_graph(transaction: Transaction) -> Subgraph:
    """The whole live graph. Other questions and threads share it, so do not change it."""
    head, kept = transaction.memory.get(__name__, (None, None))
    if transaction.first_graph:
        head, result = transaction.first_graph
        kept = graph_of(result)
        transaction.first_graph = None
    since = operations_since(transaction, head) if head else None
    graph = live_graph(transaction.graph) if since is None else _refresh(transaction, kept, _touched_by(since))
    transaction.memory[__name__] = transaction.head, graph
    return graph


def live_of_kind(transaction: Transaction, kind: str) -> list[Node]:
    """The live items of a kind. They come from the kept graph if there is one, since that is quicker."""
    if __name__ not in transaction.memory:
        return nodes_of_kind(transaction.graph, kind)
    return list(kept_graph(transaction).by_kind().get(kind, ()))


def operations_since(transaction: Transaction, head: Head) -> list[Operation] | None:
    """Those written since `head`. None if they are too many, or if that entry was rolled back."""
    if head == transaction.head:
        return []
    operations: list[Operation] = []
    for entry in transaction.entries(after=head.seq):
        if len(operations) + len(entry.lines) > _MOST_OPERATIONS or entry.header.prev != head.hash:
            return None
        operations += entry.operations
        head = entry.head
        if head == transaction.head:
            return operations
    return None


def _touched_by(operations: list[Operation]) -> set[str]:
    items = {operation.item for operation in operations}  # of a link, its start
    return items | {operation.to for operation in operations if _may_alter_its_end(operation)}


def _may_alter_its_end(operation: Operation) -> bool:
    """Both ends remember that an evidence link, or that of a failed run, was removed."""
    if operation.verb == "link":
        return operation.type in links_with("evidence")
    return operation.verb == "unlink"


def _refresh(transaction: Transaction, kept: Subgraph, touched: set[str]) -> Subgraph:
    if not touched:
        return kept
    nodes = transaction.graph.nodes(touched)
    traversal = Traversal(transaction, nodes.values())
    traversal.step("neighbours", nodes)
    found = traversal.found
    live_links: list[Edge] = []
    past_links: list[Edge] = []
    for link, edge in found.edges.items():
        is_past = found.nodes[link.start].retired or found.nodes[link.end].retired
        (past_links if is_past else live_links).append(edge._replace(source_file="", source_sheet=""))
    graph = kept.replacing(touched, [node for node in nodes.values() if not node.retired], live_links)
    graph.past = kept.past.replacing(touched, [node for node in nodes.values() if node.retired], past_links)
    return graph
