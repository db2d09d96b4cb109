"""The moment at which occurrences outran their exposure."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from haztrace.analysis.monitoring.poisson import is_exceeded
from haztrace.analysis.monitoring.timeline import OccurrenceCount, Timeline


class Crossing(NamedTuple):
    happening: OccurrenceCount
    number: int  # of occurrences by then
    exposure: float


@dataclass(frozen=True)
class RateHistory:
    """How a hazard's rate has run against its threshold."""

    occurrences: Sequence[OccurrenceCount]  # in order of time
    timeline: Timeline
    threshold: float
    answered: Container[str]  # by a final report; they count, but start nothing

    def present_crossing(self) -> Crossing | None:
        """If the whole record is above the threshold, the occurrence since which it has been."""
        number = sum(one.number for one in self.occurrences)
        if not is_exceeded(number, self.timeline.total, self.threshold):
            return None
        return self.crossing_from(self.occurrences[-1].first)

    def crossing_from(self, day: int) -> Crossing | None:
        """The start of the spell above the threshold that was going on that day, or else of the next one.

        An occurrence that came to light late does not put off an exceedance that the others had already shown.
        """
        start = self._last_within(day)
        as_occurred = self._first_above(self.occurrences, start)
        if as_occurred is None:
            return None
        as_known = self._first_above(sorted(self.occurrences, key=lambda one: one.discovered), start)
        return min(as_occurred, as_known or as_occurred, key=lambda crossing: crossing.happening.discovered)

    def _last_within(self, day: int) -> int:
        """The latest day, up to this one, that began with the rate within the threshold."""

        def is_within(number: int, morning: int) -> bool:
            exposure = self.timeline.through(morning - 1)
            return not number or (exposure > 0 and not is_exceeded(number, exposure, self.threshold))

        number = latest = 0
        for happening in self.occurrences:
            if happening.day >= day:
                break
            latest = happening.day if is_within(number, happening.first) else latest
            number += happening.number
        return day if is_within(number, day) else latest

    def _first_above(self, occurrences: Iterable[OccurrenceCount], start: int) -> Crossing | None:
        number, day, latest = 0, 0, None
        for happening in occurrences:
            number, day = number + happening.number, max(day, happening.day)
            latest = latest if happening.id in self.answered else happening
            if latest and day >= start:
                exposure = min(self.timeline.begun_by(day), self.timeline.total)
                if is_exceeded(number, exposure, self.threshold):
                    return Crossing(latest, number, exposure)
        return None
