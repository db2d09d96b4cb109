"""Unresolved and closed hazards over time."""

from dataclasses import dataclass
from datetime import datetime
from itertools import groupby

from haztrace.platform.store import Transaction
from haztrace.queries.hazards.changelog import History, LoggedChange, histories_of
from haztrace.queries.kept_graph import operations_since
from haztrace.queries.library import live_and_retired
from haztrace.queries.rows import Result, Rows


@dataclass(frozen=True)
class Tally(Result):
    date: str
    unresolved: int
    closed: int


def progress(transaction: Transaction) -> Rows[Tally]:
    zone, tallies = transaction.now().tzinfo, list[Tally]()
    live, closed = set[str](), set[str]()
    changes = _changes_of_status(transaction)
    for day, changes_of_day in groupby(
        changes, lambda change: datetime.fromisoformat(change.date).astimezone(zone).date()
    ):
        for change in changes_of_day:
            (live.discard if change.new == "retired" else live.add)(change.hazard)
            (closed.add if change.new == "closed" else closed.discard)(change.hazard)
        counts = len(live) - len(closed), len(closed)
        if not tallies or counts != (tallies[-1].unresolved, tallies[-1].closed):
            tallies.append(Tally(day.isoformat(), *counts))
    return Rows(tallies)


def _changes_of_status(transaction: Transaction) -> list[LoggedChange]:
    """Oldest first. An open log keeps them, and replays only the hazards that a write or the clock may have changed."""
    kept: dict[str, History]
    head, kept = transaction.memory.get(__name__, (None, {}))
    operations = operations_since(transaction, head) if head else None
    if operations is None:
        kept = {}
        nodes = live_and_retired(transaction.graph, "Hazard")
    else:
        again = {item for item, history in kept.items() if history.depends_on_time}
        again.update(operation.to if operation.is_on_link else operation.item for operation in operations)
        nodes = list(transaction.graph.nodes(again).values())
    histories = kept | histories_of(transaction, [node.id for node in nodes if node.kind == "Hazard"], status_only=True)
    transaction.memory[__name__] = transaction.head, histories
    changes: list[LoggedChange] = []
    for history in histories.values():
        changes += history.changes
    return sorted(changes, key=lambda change: datetime.fromisoformat(change.date))
