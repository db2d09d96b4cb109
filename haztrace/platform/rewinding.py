"""Taking a copy of the graph back to an earlier entry, by replaying only the items that were written since."""

from collections.abc import Iterable, Sequence

from haztrace.errors import ConflictError, DamagedLogError
from haztrace.platform.change_sets import Operation
from haztrace.platform.graph import Graph
from haztrace.platform.projection import Projection
from haztrace.platform.store import Transaction


def rewind(graph: Graph, past: Transaction, later: Sequence[Operation]) -> None:
    """Undo the `later` operations in the graph. `past` holds the journal up to just before them.

    An item's state follows from its own operations, from those on its links, and from the fields at their other ends.
    """
    items = _named_by(later)
    neighbours = _named_by(operation for _, operation in past.history(items))
    projection = Projection()
    try:
        for header, operation in past.history(items | neighbours):
            if not operation.is_on_link or operation.item in items or operation.to in items:
                projection.apply_operation(operation, header)
    except ConflictError:
        raise DamagedLogError("The journal's index of its items was altered.") from None
    graph.put_back(items, {operation.link for operation in later if operation.is_on_link}, projection)


def _named_by(operations: Iterable[Operation]) -> set[str]:
    items = set()
    for operation in operations:
        if operation.verb != "configure":
            items.add(operation.item)
        if operation.is_on_link:
            items.add(operation.to)
    return items
