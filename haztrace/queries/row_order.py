"""The order of rows that had no ids. Their made-up ids say nothing of it, so each import records it in the journal."""

from collections.abc import Callable, Collection, Iterable
from typing import Any

from haztrace.analysis.ordering import is_generated, natural
from haztrace.graph_schema.records import Node
from haztrace.platform.change_sets import ROW_ORDER
from haztrace.platform.store import Transaction

SortKey = Callable[[str], Any]  # of an id


def recorded_orders(transaction: Transaction) -> dict[str, str]:
    """By table, the ids of its latest import, one on each line."""
    orders = {}
    for _, operation in transaction.history([ROW_ORDER]):
        for table, (_, ids) in operation.fields.items():
            orders[table] = str(ids)
    return orders


def row_order(transaction: Transaction, ids: Iterable[str]) -> SortKey:
    """A key that sorts these ids naturally, except that made-up ones keep the order of their rows."""
    if sum(map(is_generated, ids)) < 2:
        return natural
    listed = "\n".join(recorded_orders(transaction).values()).split("\n")
    positions = {item: at for at, item in enumerate(listed)}

    def sort_key(item: str) -> tuple[tuple[str, str], int]:
        if item in positions:
            return natural(item.rpartition(".")[0]), positions[item]
        return natural(item), 0

    return sort_key


def in_row_order(transaction: Transaction, nodes: Collection[Node]) -> list[Node]:
    """The items in the order in which lists show them."""
    sort_key = row_order(transaction, (node.id for node in nodes))
    return sorted(nodes, key=lambda node: sort_key(node.id))
