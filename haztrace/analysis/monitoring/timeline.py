"""Occurrences, and exposure as it built up."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate, pairwise
from typing import NamedTuple

from haztrace.analysis.monitoring.periods import Period


class OccurrenceCount(NamedTuple):
    """An occurrence, or a count of them from `first` to `day`. Sorts in order of time."""

    day: int
    discovered: int
    id: str
    number: int
    first: int


class Timeline:
    def __init__(self, periods: Iterable[Period]) -> None:
        self.periods = sorted((period for period in periods if period.amount > 0), key=lambda period: period.first)
        self.total = math.fsum(period.amount for period in self.periods)
        self._firsts = [period.first for period in self.periods]
        self._begun = list(accumulate(period.amount for period in self.periods))
        self._reach = list(accumulate((period.last for period in self.periods), max))
        steps: dict[int, float] = defaultdict(float)
        for period in self.periods:
            steps[period.first] += period.amount / period.days
            steps[period.last + 1] -= period.amount / period.days
        self._days = sorted(steps)
        daily = accumulate(steps[day] for day in self._days)
        self._daily = [rate if self.covers(day) else 0.0 for day, rate in zip(self._days, daily, strict=True)]
        spans = zip(pairwise(self._days), self._daily, strict=False)
        self._before = list(accumulate(((end - start) * rate for (start, end), rate in spans), initial=0.0))

    @property
    def first(self) -> int:
        return self._firsts[0]

    @property
    def last(self) -> int:
        return self._reach[-1]

    def covers(self, day: int, since: int | None = None) -> bool:
        """Whether there was exposure on the day, or on any day since an earlier one."""
        begun = bisect_right(self._firsts, day)
        return begun > 0 and self._reach[begun - 1] >= (since or day)

    def through(self, day: int) -> float:
        """The exposure up to the end of a day, spread evenly within each period."""
        at = bisect_right(self._days, day) - 1
        return self._before[at] + (day + 1 - self._days[at]) * self._daily[at] if at >= 0 else 0.0

    def begun_by(self, day: int) -> float:
        """The whole of every period that has begun by a day. A day before them all gets the first."""
        return self._begun[bisect_right(self._firsts, max(day, self.first)) - 1] if self.periods else 0.0
