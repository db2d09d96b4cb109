"""The log as it stood."""

from __future__ import annotations

from typing import TYPE_CHECKING, Self

from haztrace.errors import InputError
from haztrace.graph_schema.kinds import KINDS
from haztrace.log.base import LogBase
from haztrace.queries.hazards.baselines import Baseline, Point, baselines, find_point
from haztrace.queries.items import list_items
from haztrace.queries.results import Receipt, Rows

if TYPE_CHECKING:
    from haztrace.platform.store import Transaction
    from haztrace.queries.hazards.differences import Diff


class Baselines(LogBase):
    def baseline(self, name: str, *, why: str = "") -> Receipt:
        """Name the log as it stands, for good."""
        from haztrace.workflow.hazards.settings import name_baseline

        return self._act(lambda transaction: name_baseline(transaction, self._who, name), why)

    def baselines(self) -> Rows[Baseline]:
        return self._read(baselines)

    def as_of(self, point: str | int) -> Self:
        """A read-only view of the log at a baseline, at the end of a date, or at an entry."""
        found = self._read(find_point, str(point))
        return self._scratch(found.entry, found.time)

    def diff(self, start: str | int, end: str | int | None = None) -> Diff:
        """What changed between two baselines, dates or entries; with no `end`, up to now."""
        from haztrace.queries.hazards.differences import diff

        first = self._read(find_point, str(start))
        last = None if end is None else self._read(find_point, str(end))
        if last and (last.entry, last.time) < (first.entry, first.time):
            raise InputError(f"{last.name} is earlier than {first.name}. Name the earlier one first.")
        with self._scratch(first.entry, first.time) as past:
            before = past._read(list_items, KINDS["Hazard"], False)

        def compare(transaction: Transaction) -> Diff:
            until = last or Point("now", transaction.head.seq, transaction.now())
            return diff(transaction, first, until, before, list_items(transaction, KINDS["Hazard"], False))

        if last is None:
            return self._read(compare)
        with self._scratch(last.entry, last.time) as later:
            return later._read(compare)
