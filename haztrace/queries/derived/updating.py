"""Bringing the derived properties up to date."""

from collections.abc import Collection, Sequence

from haztrace.platform.collector import collector_paused
from haztrace.platform.journal import Entry
from haztrace.platform.store import Transaction
from haztrace.queries.derived.affected import affected_by
from haztrace.queries.derived.calculating import of_items, of_whole_log
from haztrace.queries.derived.stored import write_changed
from haztrace.queries.library import cypher

_FEW = 500  # items or operations: so few are never worth a load of the whole log
_SHARE_OF_THE_LOG = 0.2  # for more than this, loading everything at once is quicker


def update(transaction: Transaction, entries: Sequence[Entry] | None, also: Collection[str]) -> int:
    """Derive again what these entries or the clock may have changed, or everything. Returns how many items that was."""
    if entries is None or _is_much(transaction, sum(len(entry.lines) for entry in entries)):
        return _fill_whole_log(transaction)
    operations = [operation for entry in entries for operation in entry.operations]
    ids = affected_by(transaction, operations) | expired(transaction) | set(also)
    if _is_much(transaction, len(ids)) or _has_many_hazards(transaction, ids):
        return _fill_whole_log(transaction)
    return fill(transaction, ids)


def fill(transaction: Transaction, ids: Collection[str]) -> int:
    """Derive the properties of these items. Returns how many they are."""
    write_changed(transaction, ids, of_items(transaction, transaction.graph.nodes(ids).values()))
    return len(ids)


def expired(transaction: Transaction) -> set[str]:
    """The items whose derived properties do not hold at the present time."""
    return {row["id"] for row in transaction.graph.query(cypher("derived/expired"), now=transaction.now().timestamp())}


@collector_paused()
def _fill_whole_log(transaction: Transaction) -> int:
    fresh = of_whole_log(transaction)
    write_changed(transaction, None, fresh)
    return len(fresh)


def _is_much(transaction: Transaction, count: int) -> bool:
    if count <= _FEW:
        return False
    total: int = transaction.graph.query(cypher("derived/item_count"))[0]["items"]
    return count > total * _SHARE_OF_THE_LOG


def _has_many_hazards(transaction: Transaction, ids: set[str]) -> bool:
    """To judge a hazard is to load all that lies below it."""
    if len(ids) <= _FEW:
        return False
    hazards = {row["id"] for row in transaction.graph.query(cypher("derived/hazards"))}
    return len(hazards & ids) > len(hazards) * _SHARE_OF_THE_LOG
