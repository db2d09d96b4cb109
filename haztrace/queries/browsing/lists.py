"""Lists that are cheap however long they are, and the full view of one page of them."""

from collections.abc import Collection

from haztrace.graph_schema.kinds import KINDS
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import live_of_kind
from haztrace.queries.library import cypher, nodes_of_kind
from haztrace.queries.listings import judged_items
from haztrace.queries.results import Item
from haztrace.queries.row_order import in_row_order, row_order
from haztrace.queries.rows import Rows
from haztrace.queries.views import item_view


def kind_counts(transaction: Transaction) -> dict[str, int]:
    counts = {row["kind"]: row["items"] for row in transaction.graph.query(cypher("browsing/kind_counts"))}
    return {kind: counts[kind] for kind in KINDS if kind in counts}


def titles(transaction: Transaction, kind: str, retired: bool) -> dict[str, str]:
    """By id, in order."""
    rows = transaction.graph.query(cypher("browsing/titles"), kind=kind, retired=retired)
    sort_key = row_order(transaction, (row["id"] for row in rows))
    return {row["id"]: row["title"] for row in sorted(rows, key=lambda row: sort_key(row["id"]))}


def texts(transaction: Transaction, kind: str, retired: bool) -> dict[str, str]:
    """All that each item says, in lower case and by id. Once it is loaded, any search of it is quick."""
    found = nodes_of_kind(transaction.graph, kind, retired) if retired else live_of_kind(transaction, kind)
    nodes = in_row_order(transaction, found)
    return {node.id: " ".join(map(str, (node.id, *node.fields.values()))).casefold() for node in nodes}


def unjudged(transaction: Transaction, kind: str) -> Rows[Item]:
    """With their fields and risks. Their verdict and status are not worked out, and must not be shown."""
    matrix = transaction.matrix()
    return Rows(item_view(node, matrix) for node in in_row_order(transaction, nodes_of_kind(transaction.graph, kind)))


def judged(transaction: Transaction, ids: Collection[str]) -> dict[str, Item]:
    nodes = transaction.graph.nodes(ids).values()
    return {item.id: item for item in judged_items(transaction, list(nodes))}
