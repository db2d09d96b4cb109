"""Periods of exposure, and which of them would count the same running twice. Days are ordinals."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import compress
from typing import NamedTuple

Facets = tuple[str, ...]  # location, fleet, equipment and version; blank stands for all of them


class Period(NamedTuple):
    id: str
    subject: str  # the system that ran, or the hazard that was counted
    first: int
    last: int
    amount: float
    unit: str
    facets: Facets

    def __str__(self) -> str:
        return f"{iso(self.first)} to {iso(self.last)}"

    @property
    def days(self) -> int:
        return self.last - self.first + 1

    def until(self, day: int) -> "Period":
        """The part up to a day on which it has begun, with the amount spread evenly."""
        if day >= self.last:
            return self
        return self._replace(last=day, amount=self.amount * (day - self.first + 1) / self.days)


def iso(day: int) -> str:
    return date.fromordinal(day).isoformat()


def overlaps(periods: Sequence[Period]) -> Iterator[tuple[Period, Period]]:
    """Each period that overlaps one listed before it, with that one. Those yielded are then left out.

    A period may start on the day that another ends, as people write 1 January to 1 February for a month.
    So it holds only half of its first and of its last day, unless it is a single day.
    """
    # Sets of half days are kept as the bits of an integer, so that two periods overlap when their bits do.
    origin = min((period.first for period in periods), default=0)
    splits = {_split(period) for period in periods}
    taken: dict[object, int] = defaultdict(int)  # a bit for each half day
    holders: dict[object, list[tuple[int, Period]]] = defaultdict(list)
    for period in periods:
        days = _half_days(period) << 2 * (period.first - origin)
        own = _split(period)
        rivals = ((split, own, *_shared(period, split)) for split in sorted(splits))
        clash = next((slot for slot in rivals if taken[slot] & days), None)
        if clash:
            yield period, next(other for held, other in holders[clash] if held & days)
            continue
        for split in splits:
            slot = (own, split, *_shared(period, split))
            taken[slot] |= days
            holders[slot].append((days, period))


def _half_days(period: Period) -> int:
    """A bit for each half day that it holds. Three days give 0b011110."""
    if period.days == 1:
        return 0b11
    return (1 << 2 * period.days - 1) - 2


def _split(period: Period) -> tuple[bool, ...]:
    """Which of location, fleet, equipment and version it gives."""
    return tuple(map(bool, period.facets))


def _shared(period: Period, split: Iterable[bool]) -> tuple[str, ...]:
    """Two periods are about different things only if a facet that both give differs."""
    return period.subject, *(facet.casefold() for facet in compress(period.facets, split) if facet)
