"""Unresolved and closed hazards over time."""

from dataclasses import dataclass
from datetime import datetime
from itertools import groupby

from haztrace.platform.store import Transaction
from haztrace.queries.hazards.changelog import changelog
from haztrace.queries.rows import Result, Rows


@dataclass(frozen=True)
class Tally(Result):
    date: str
    unresolved: int
    closed: int


def progress(transaction: Transaction) -> Rows[Tally]:
    zone, tallies = transaction.now().tzinfo, list[Tally]()
    live, closed = set[str](), set[str]()
    changes = changelog(transaction, None, status_only=True)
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
