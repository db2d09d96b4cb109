"""The log as it stood."""

from datetime import datetime
from typing import Self

from haztrace.log.base import LogBase


class Baselines(LogBase):
    def as_of(self, point: str) -> Self:
        """A read-only view of the log at an entry."""
        time = self._read(lambda transaction: next(transaction.entries(after=int(point) - 1)).header.time)
        return self._scratch(int(point), datetime.fromisoformat(time))
