"""Items as users see them, with verdict and status: by kind, by text, one with its links, or all."""

from collections.abc import Collection

from haztrace.analysis.evidence.verdicts import Assessment
from haztrace.errors import InputError
from haztrace.graph_schema.kinds import Kind
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import one_line
from haztrace.platform.store import Transaction
from haztrace.queries.changes.loading import with_status
from haztrace.queries.hazards.cached_views import cached_views
from haztrace.queries.hazards.life_cycles import with_life_cycle, with_verdicts
from haztrace.queries.items import require_node
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.library import find_nodes
from haztrace.queries.programme.assessment.findings import with_finding_status
from haztrace.queries.results import Details, Item, Network
from haztrace.queries.rows import Rows
from haztrace.queries.traversal import Traversal
from haztrace.queries.views import by_id, item_view, link_views


def list_items(transaction: Transaction, kind: Kind, retired: bool) -> Rows[Item]:
    """The live items of a kind, or else the retired ones."""
    return _with_statuses(transaction, cached_views(transaction, kind.name, retired))


def search(transaction: Transaction, text: str, kind: Kind | None) -> Rows[Item]:
    """The items that hold every word of the text."""
    words = one_line(text).lower().split()
    if not words:
        raise InputError("There is nothing to search for. Give one or more words.")

    def matches(node: Node) -> bool:
        content = " ".join(map(str, (node.id, *node.fields.values()))).lower()
        return (kind is None or node.kind == kind.name) and all(word in content for word in words)

    candidates = find_nodes(transaction.graph, "search", word=max(words, key=len))
    return judged_items(transaction, list(filter(matches, candidates)))


def show(transaction: Transaction, typed: str) -> Details:
    """One item, its links, and the items at their other ends."""
    node = require_node(transaction.graph, typed)
    matrix = transaction.matrix()
    traversal = Traversal(transaction, [node])
    links = link_views(traversal.found, traversal.step("neighbours", [node.id]))
    (item,) = judged_items(transaction, [node])
    linked = by_id(traversal.found.nodes.values())
    others = with_life_cycle(transaction, Rows(item_view(other, matrix) for other in linked if other is not node))
    views = {view.id: view for view in (item, *others)}
    items = Rows(views[other.id] for other in linked)
    return Details(items, links, item, transaction.head.seq)


def whole_network(transaction: Transaction) -> Network:
    """Every live item and link."""
    graph = kept_graph(transaction)
    matrix = transaction.matrix()
    assessment = Assessment(graph, transaction.now())
    items = Rows(item_view(node, matrix, assessment.verdict(node.id)) for node in by_id(graph.nodes.values()))
    return Network(with_life_cycle(transaction, items), link_views(graph, graph.edges))


def judged_items(transaction: Transaction, nodes: Collection[Node]) -> Rows[Item]:
    """The items as users see them, with verdict and status, sorted by id."""
    return _with_statuses(transaction, with_verdicts(transaction, nodes))


def _with_statuses(transaction: Transaction, items: Rows[Item]) -> Rows[Item]:
    """With those of the changes, and of the findings of assessors."""
    return with_finding_status(transaction, with_status(transaction, items))
