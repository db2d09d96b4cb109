"""The derived properties as the graph holds them."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any

from haztrace.platform.creating import MANY_ALIKE
from haztrace.platform.graph import batches
from haztrace.platform.properties import DERIVED
from haztrace.platform.store import Transaction

_VALUES = "RETURN n.id AS id, [" + ", ".join(f"n.{name}" for name in DERIVED) + "] AS derived"
_OF_SOME = "UNWIND $ids AS id MATCH (n:Item {id: id}) " + _VALUES
_OF_ALL = "MATCH (n:Item) WHERE " + " OR ".join(f"n.{name} IS NOT NULL" for name in DERIVED) + " " + _VALUES
_SET = "UNWIND $rows AS row MATCH (n:Item {id: row.id}) SET n += row.properties"
_SET_ALIKE = "UNWIND $rows AS id MATCH (n:Item {id: id}) SET "


def read_stored(transaction: Transaction, ids: Collection[str] | None) -> dict[str, dict[str, Any]]:
    """By id, for these items or for all."""
    if ids is None:
        rows = transaction.graph.query(_OF_ALL)
    else:
        rows = []
        for batch in batches(ids):
            rows += transaction.graph.query(_OF_SOME, ids=batch)
    stored = {}
    for row in rows:
        values = zip(DERIVED, row["derived"], strict=True)
        stored[row["id"]] = {name: value for name, value in values if value is not None}
    return stored


def write_changed(transaction: Transaction, ids: Collection[str] | None, fresh: Mapping[str, dict[str, Any]]) -> None:
    """Give these items, or all, just the properties in `fresh`. Only those that differ are written."""
    stored = read_stored(transaction, ids)
    items_by_change = defaultdict(list)
    for item in stored.keys() | fresh.keys():
        old = stored.get(item, {})
        new = fresh.get(item, {})
        if old != new:
            change = dict.fromkeys(old) | new  # null removes a property
            items_by_change[tuple(change.items())].append(item)
    rows = []
    for values, items in items_by_change.items():
        properties = dict(values)
        if len(items) >= MANY_ALIKE:
            assignments = ", ".join(f"n.{name} = ${name}" for name in properties)
            transaction.graph.query_in_batches(_SET_ALIKE + assignments, items, **properties)
        else:
            rows += [{"id": item, "properties": properties} for item in items]
    transaction.graph.query_in_batches(_SET, rows)
