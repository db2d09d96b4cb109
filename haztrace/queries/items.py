"""Finding the item whose id a user typed."""

from haztrace.errors import InputError, command, did_you_mean
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.platform.graph import Graph
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher


def require_node(graph: Graph, typed: str) -> Node:
    """The item, live or retired. An unknown id is refused, with the nearest ids as a hint."""
    item = one_line(typed)
    if node := graph.nodes([item]).get(item):
        return node
    similar = [row["id"] for row in graph.query(cypher("similar_ids"), beginning=item[: len(item) // 2].lower())]
    hint = did_you_mean(item, similar) or (" Find its id with " + command("search") + " or " + command("list") + ".")
    raise InputError(f"There is no item '{excerpt(item)}' in the log." + hint)


def require_kind(transaction: Transaction, typed: str, *kinds: str) -> Node:
    """The same, and an item of any other kind is refused."""
    node = require_node(transaction.graph, typed)
    if node.kind not in kinds:
        raise InputError(f"{node.id} is a {node.kind}. Give the id of a {' or a '.join(kinds)}.")
    return node
