"""Where a unit was and what it ran, over time: from the dates that people gave, else from when the log was told."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple

from haztrace.errors import InputError
from haztrace.graph_schema.dates import parse_date
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.graph_schema.values import Value

# A new value of one of these starts a new period.
CONFIGURATION = ("version", "hardware_version", "model", "location", "serial_number", "fitted_in")

Fields = Mapping[str, Value | None]


class Revision(NamedTuple):
    """What one entry of the journal did to a unit."""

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
    """The day that a user typed, as 2025-03-31."""
    try:
        return parse_date(one_line(text))[:10]
    except InputError:
        raise InputError(f"'{excerpt(text)}' is not plainly one day. Write it as 2025-03-31.") from None


def day_in(fields: Fields, name: str) -> str | None:
    """An old log may hold any text where a date is due."""
    if not fields.get(name):
        return None
    try:
        return parse_day(str(fields[name]))
    except InputError:
        return None


def is_removed(fields: Fields) -> bool:
    """Whether the unit has a day of removal, and has not been installed again since."""
    return _period(fields, day_in(fields, "installed") or "").until is not None


def configuration_of(fields: Fields) -> list[str]:
    """The values of the `CONFIGURATION` fields, fit for comparing."""
    return [one_line(str(fields.get(name) or "")) for name in CONFIGURATION]


def timeline(revisions: Sequence[Revision], installations: Iterable[Fields]) -> list[Period]:
    """Oldest first, and not overlapping. `installations` are the earlier rows of a register."""
    stated = []
    for fields in installations:
        installed = day_in(fields, "installed")
        if installed:
            stated.append(_period(fields, installed))
    *earlier, present = _with_first_day(_from_journal(revisions), revisions[0].day, stated)

    # Of two periods that begin on one day, a stated one replaces the journal's, unless that is the present one.
    by_day = {period.since: period for period in [*earlier, *stated, present]}
    days = sorted(by_day)
    periods = []
    for day, next_day in zip_longest(days, days[1:]):
        periods.append(replace(by_day[day], until=_earlier(by_day[day].until, next_day)))
    return periods


def _with_first_day(journal: list[Period], entered: str, stated: Sequence[Period]) -> list[Period]:
    """A unit that was entered with no date is taken to follow the installations that began before it was entered."""
    older = [period for period in stated if period.since <= entered]
    if journal[0].since or not older:
        return journal
    last = max(older, key=lambda period: period.since)
    is_same = configuration_of(last.fields) == configuration_of(journal[0].fields)
    first = replace(journal[0], since=last.since if is_same else entered)
    *earlier, present = [first, *journal[1:]]
    return [period for period in earlier if period.since < present.since] + [present]


def _from_journal(revisions: Sequence[Revision]) -> list[Period]:
    entered = revisions[0].values
    periods = [_period(entered, day_in(entered, "installed") or "")]
    for day, verb, values in revisions[1:]:
        last = periods[-1]
        installed = day_in(values, "installed")
        fields = {**last.fields, **values}
        is_installed_again = bool(installed and last.until and installed >= last.until)
        if is_installed_again or configuration_of(fields) != configuration_of(last.fields):
            current = _period(fields, installed or day)
        else:
            current = _period(fields, installed or last.since)
            periods.pop()
        if verb == "retire":
            current = replace(current, until=_earlier(current.until, day))
        # Whatever was said to begin on that day or later has been corrected.
        periods = [period for period in periods if period.since < current.since]
        periods.append(current)
    return periods


def _period(fields: Fields, since: str) -> Period:
    removed = day_in(fields, "removed")
    return Period(fields, since, removed if removed and removed >= since else None)


def _earlier(first: str | None, second: str | None) -> str | None:
    return min(filter(None, (first, second)), default=None)
