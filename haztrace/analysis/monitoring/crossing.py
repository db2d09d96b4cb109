"""The moment at which a hazard's rate went above its threshold."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from haztrace.analysis.monitoring.poisson import is_exceeded
from haztrace.analysis.monitoring.timeline import OccurrenceCount, Timeline


class Crossing(NamedTuple):
    """The occurrence that took the rate above the threshold, and the record at that moment."""

    occurrence: OccurrenceCount
    number: int  # of occurrences by then
    exposure: float


@dataclass(frozen=True)
class RateHistory:
    """How a hazard's rate has run against its threshold."""

    occurrences: Sequence[OccurrenceCount]  # in order of time
    timeline: Timeline
    threshold: float
    answered: Container[str]  # by a final report; they count towards the rate, but start no new case

    def present_crossing(self) -> Crossing | None:
        """If the whole record is above the threshold, the occurrence since which it has been."""
        number = sum(one.number for one in self.occurrences)
        if not is_exceeded(number, self.timeline.total, self.threshold):
            return None
        return self.crossing_from(self.occurrences[-1].first)

    def crossing_from(self, day: int) -> Crossing | None:
        """The start of the time above the threshold that was going on that day, or else of the next such time.

        An occurrence that was discovered late does not delay an exceedance that the others had already shown.
        """
        start = self._last_day_within(day)
        as_occurred = self._first_above(self.occurrences, start)
        if as_occurred is None:
            return None
        as_discovered = self._first_above(sorted(self.occurrences, key=lambda one: one.discovered), start)
        if as_discovered and as_discovered.occurrence.discovered < as_occurred.occurrence.discovered:
            return as_discovered
        return as_occurred

    def _last_day_within(self, day: int) -> int:
        """The latest day, up to this one, that began with the rate within the threshold."""
        number = 0
        latest = 0
        for occurrence in self.occurrences:
            if occurrence.day >= day:
                break
            if self._begins_within(occurrence.first, number):
                latest = occurrence.day
            number += occurrence.number
        return day if self._begins_within(day, number) else latest

    def _begins_within(self, day: int, number: int) -> bool:
        """Whether so many occurrences are within the threshold for the exposure before this day."""
        if number == 0:
            return True
        exposure = self.timeline.through(day - 1)
        return exposure > 0 and not is_exceeded(number, exposure, self.threshold)

    def _first_above(self, occurrences: Iterable[OccurrenceCount], start: int) -> Crossing | None:
        """Add the occurrences up in this order, until the rate is above the threshold on or after the day `start`."""
        number = 0
        day = 0
        latest_unanswered = None
        for occurrence in occurrences:
            number += occurrence.number
            day = max(day, occurrence.day)
            if occurrence.id not in self.answered:
                latest_unanswered = occurrence
            if latest_unanswered and day >= start:
                exposure = min(self.timeline.begun_by(day), self.timeline.total)
                if is_exceeded(number, exposure, self.threshold):
                    return Crossing(latest_unanswered, number, exposure)
        return None
