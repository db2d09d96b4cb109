"""Counts and exposure between two days."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from haztrace.analysis.monitoring.timeline import OccurrenceCount, Timeline


class Tally:
    def __init__(self, occurrences: Sequence[OccurrenceCount], timeline: Timeline, today: int) -> None:
        """A count belongs to the last day of its period, or to today while that period lasts."""
        self.occurrences, self.timeline = occurrences, timeline
        self._days = [min(one.day, today) for one in occurrences]
        self._counts = list(accumulate((one.number for one in occurrences), initial=0))

    def between(self, after: int, until: int) -> tuple[int, float]:
        """From the end of one day to the end of another."""
        count = self._counts[bisect_right(self._days, until)] - self._counts[bisect_right(self._days, after)]
        return count, max(self.timeline.through(until) - self.timeline.through(after), 0.0)
