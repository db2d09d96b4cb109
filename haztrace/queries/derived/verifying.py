"""Comparing the derived properties in the graph with a fresh calculation."""

from typing import Any

from haztrace.platform.properties import holds_at
from haztrace.platform.store import Transaction
from haztrace.queries.derived.calculating import of_whole_log
from haztrace.queries.derived.stored import read_stored

_QUARTER_HOUR = 900  # seconds; time zones differ by multiples of it
_BETWEEN_TIME_ZONES = 26 * 3600


def wrongly_derived(transaction: Transaction) -> list[str]:
    """A sentence for each item whose derived properties are wrong. Those that say they have expired are not."""
    transaction.update_derived()
    now = transaction.now()
    stored = read_stored(transaction, None)
    fresh = of_whole_log(transaction)
    problems = []
    for item in sorted(stored.keys() | fresh.keys()):
        old = stored.get(item, {})
        new = fresh.get(item, {})
        if old == new or not holds_at(old, now):
            continue
        names = sorted(name for name in old | new if not _agree(name, old.get(name), new.get(name)))
        if names:
            problems.append(f"Item {item} differs from a fresh calculation in {', '.join(names)}.")
    return problems


def _agree(name: str, old: Any, new: Any) -> bool:
    """A day ends at another moment for a writer in another time zone."""
    if name in ("verdict_since", "verdict_until") and isinstance(old, float) and isinstance(new, float):
        difference = round(abs(old - new), 3)
        return difference <= _BETWEEN_TIME_ZONES and difference % _QUARTER_HOUR == 0
    return bool(old == new)
