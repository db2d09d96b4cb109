"""Items as their specifications list them, under their headings."""

from collections import defaultdict
from collections.abc import Collection

from haztrace.analysis.ordering import in_order
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.platform.store import Transaction

_UNDER = ("LISTED_UNDER",)


def outline(transaction: Transaction, graph: Subgraph, items: Collection[str]) -> list[tuple[str, int]]:
    """The items and all that they are listed under, each with its depth, in the order of their documents."""
    shown = reach(items, lambda item: graph.ends(item, _UNDER))
    parents: dict[str, str] = {}
    for item in shown:
        for parent in sorted(graph.ends(item, _UNDER)):
            parents.setdefault(item, parent)
    order = _as_entered(transaction, shown) if parents else in_order(shown)
    children = defaultdict(list)
    for item in order:
        children[parents.get(item)].append(item)
    depths: dict[str, int] = {}
    for top in (*children[None], *order):  # then what a loop has left without a place
        waiting = [(top, 0)]
        while waiting:
            item, depth = waiting.pop()
            if item not in depths:
                depths[item] = depth
                waiting += ((child, depth + 1) for child in reversed(children[item]))
    return list(depths.items())


def headings_above(graph: Subgraph, item: str) -> list[str]:
    """The titles of what an item is listed under, from the top down."""
    path = [item]
    while True:
        parent = min(graph.ends(path[-1], _UNDER), default=item)
        if parent in path:
            return [graph.nodes[heading].title for heading in reversed(path[1:])]
        path.append(parent)


def _as_entered(transaction: Transaction, items: Collection[str]) -> tuple[str, ...]:
    """An import enters items in the order of their document."""
    operations = (operation for _, operation in transaction.history(items))
    return tuple(operation.item for operation in operations if operation.verb == "add" and operation.item in items)
