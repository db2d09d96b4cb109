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
        """Give the present state of the log a permanent name, to use with `as_of` and `diff`."""
        from haztrace.workflow.hazards.settings import name_baseline

        return self._step(why, name_baseline, name)

    def baselines(self) -> Rows[Baseline]:
        """List the baselines."""
        return self._read(baselines)

    def as_of(self, point: str | int) -> Self:
        """Return a read-only view of the log as it was.

        `point` is the name of a baseline, a date (meaning the end of that day) or the number of an entry.
        """
        found = self._read(find_point, str(point))
        return self._scratch(found.entry, found.time)

    def diff(self, start: str | int, end: str | int | None = None) -> Diff:
        """Show what changed between two baselines, dates or entries. With no `end`, compare with the present."""
        from haztrace.queries.hazards.differences import diff

        first = self._read(find_point, str(start))
        if end is None:
            return self._read_in_bulk(lambda now: diff(now, first, Point("now", now.head.seq, now.now()), afresh=False))
        last = self._read(find_point, str(end))
        with self._scratch(last.entry, last.time) as later:
            return later._read_in_bulk(diff, first, last, afresh=False)
