"""Where a unit was and what it ran, over time: from the dates that people gave, else from when the log was told."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from haztrace.errors import InputError
from haztrace.graph_schema.dates import parse_date
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.graph_schema.values import Value

# A new value of one of these starts a new period.
CONFIGURATION = ("version", "hardware_version", "model", "location", "serial_number", "fitted_in")

Fields = Mapping[str, Value | None]


class Revision(NamedTuple):
    day: str
    verb: str
    values: Fields


@dataclass(frozen=True)
class Period:
    """From the day `since` up to, but not including, the day `until`."""

    fields: Fields
    since: str  # empty where nobody has said when the unit was first installed
    until: str | None = None


def parse_day(text: str) -> str:
    try:
        return parse_date(one_line(text))[:10]
    except InputError:
        raise InputError(f"'{excerpt(text)}' is not plainly one day. Write it as 2025-03-31.") from None


def day_in(fields: Fields, name: str) -> str | None:
    """An old log may hold any text where a date is due."""
    with suppress(InputError):
        return parse_day(str(fields[name])) if fields.get(name) else None
    return None


def is_removed(fields: Fields) -> bool:
    return _period(fields, day_in(fields, "installed") or "").until is not None


def configuration_of(fields: Fields) -> list[str]:
    return [one_line(str(fields.get(name) or "")) for name in CONFIGURATION]


def timeline(revisions: Sequence[Revision], installations: Iterable[Fields]) -> list[Period]:
    """Oldest first, and not overlapping. `installations` are the earlier rows of a register."""
    journal, entered = _from_journal(revisions), revisions[0].day
    stated = [_period(fields, day) for fields in installations if (day := day_in(fields, "installed"))]
    older = [period for period in stated if period.since <= entered]
    if older and not journal[0].since:  # a unit entered with no date was entered as it stood after those
        last = max(older, key=lambda period: period.since)
        is_same = configuration_of(last.fields) == configuration_of(journal[0].fields)
        journal[0] = replace(journal[0], since=last.since if is_same else entered)
        journal = [period for period in journal[:-1] if period.since < journal[-1].since] + journal[-1:]
    by_day = {period.since: period for period in [*journal[:-1], *stated, journal[-1]]}
    periods = [by_day[day] for day in sorted(by_day)]
    ends = [*(period.since for period in periods[1:]), None]
    return [replace(period, until=_earlier(period.until, end)) for period, end in zip(periods, ends, strict=True)]


def _from_journal(revisions: Sequence[Revision]) -> list[Period]:
    entered = revisions[0].values
    periods = [_period(entered, day_in(entered, "installed") or "")]
    for day, verb, values in revisions[1:]:
        last, given = periods[-1], day_in(values, "installed")
        fields = {**last.fields, **values}
        is_refitted = bool(given and last.until and given >= last.until)
        if is_refitted or configuration_of(fields) != configuration_of(last.fields):
            current = _period(fields, given or day)
        else:
            current = _period(fields, given or periods[-1].since)
            periods.pop()
        if verb == "retire":
            current = replace(current, until=_earlier(current.until, day))
        # Whatever was said to begin on that day or later has been corrected.
        periods = [*(period for period in periods if period.since < current.since), current]
    return periods


def _period(fields: Fields, since: str) -> Period:
    removed = day_in(fields, "removed")
    return Period(fields, since, removed if removed and removed >= since else None)


def _earlier(first: str | None, second: str | None) -> str | None:
    return min(filter(None, (first, second)), default=None)
