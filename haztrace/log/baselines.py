"""The log as it stood."""

from __future__ import annotations

from typing import TYPE_CHECKING, Self

from haztrace.log.base import LogBase
from haztrace.queries.hazards.baselines import Baseline, Point, baselines, find_point
from haztrace.queries.results import Receipt
from haztrace.queries.rows import Rows

if TYPE_CHECKING:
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
        if end is None:
            return self._read_in_bulk(lambda now: diff(now, first, Point("now", now.head.seq, now.now())))
        last = self._read(find_point, str(end))
        with self._scratch(last.entry, last.time) as later:
            return later._read_in_bulk(diff, first, last)
