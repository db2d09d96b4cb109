"""Points in the log's past: a baseline, an entry or a date."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from haztrace.analysis.hazards.people import identity
from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.dates import parse_date, span
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.platform.change_sets import THE_LOG
from haztrace.platform.store import Transaction
from haztrace.queries.rows import Result, Rows

BASELINE = "baseline: "  # begins the name of the setting, whose value is the head that the baseline follows
_DIGITS_IN_AN_ENTRY = 7  # eight are a date


@dataclass(frozen=True)
class Baseline(Result):
    name: str
    entry: int
    time: str
    who: str
    why: str


class Point(NamedTuple):
    name: str
    entry: int
    time: datetime


def baselines(transaction: Transaction) -> Rows[Baseline]:
    """Oldest first. A baseline is the entry that names it, so it can be neither moved nor backdated."""
    return Rows(
        Baseline(setting.removeprefix(BASELINE), header.seq, header.time, header.who, header.why)
        for header, operation in transaction.history([THE_LOG])
        for setting in operation.fields
        if setting.startswith(BASELINE)
    )


def find_point(transaction: Transaction, typed: str) -> Point:
    text, named = one_line(typed), baselines(transaction)
    for baseline in named:
        if identity(baseline.name) == identity(text):
            return Point(baseline.name, baseline.entry, datetime.fromisoformat(baseline.time))
    if text.isdecimal() and len(text) <= _DIGITS_IN_AN_ENTRY:
        return _entry(transaction, int(text))
    try:
        date = parse_date(text)
    except InputError:
        names = [baseline.name for baseline in named]
        hint = did_you_mean(text, names) or (f" The baselines are {', '.join(names)}." if names else "")
        raise InputError(
            f"'{excerpt(text)}' is not a baseline, an entry number or a date written like 2025-03-31.{hint}"
        ) from None
    return _date(transaction, date)


def _entry(transaction: Transaction, seq: int) -> Point:
    if not 1 <= seq <= transaction.head.seq:
        raise InputError(f"This log has no entry {seq}. Its entries run from 1 to {transaction.head.seq}.")
    time = datetime.fromisoformat(next(transaction.entries(after=seq - 1)).header.time)
    return Point(f"entry {seq}", _with_consequences(transaction, seq), time)


def _with_consequences(transaction: Transaction, seq: int) -> int:
    """The log never stood between a change and the lapses that it caused: both are written at once."""
    following = next(transaction.entries(after=seq), None)
    return seq + 1 if following and following.header.why == f"Follows from entry {seq}" else seq


def _date(transaction: Transaction, date: str) -> Point:
    """A day means its end. A time with an offset keeps it, and with it the day that it was there."""
    now = transaction.now()
    now = now.astimezone(datetime.fromisoformat(date).tzinfo or now.tzinfo)
    first, last = span(date, now.tzinfo)
    if first > now.timestamp():
        raise InputError(f"{date} has not come yet. Give a date up to {now:%Y-%m-%d}.")
    seq = 0
    for entry in transaction.whole_journal():
        if datetime.fromisoformat(entry.header.time).timestamp() > last:
            if not seq:
                raise InputError(f"The log was started on {entry.header.time[:10]}, after {date}. Give a later date.")
            break
        seq = entry.seq
    time = min(now, datetime.fromtimestamp(last, now.tzinfo))
    return Point(date.replace("T", " "), _with_consequences(transaction, seq), time)
