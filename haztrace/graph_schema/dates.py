"""Dates as people write them, read into ISO 8601."""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from typing import Literal

from haztrace.errors import InputError, Problem, in_terminal
from haztrace.graph_schema.text import excerpt

DateOrder = Literal["dmy", "mdy"]
_ORDER_REMEDY = in_terminal(
    "Add --date-order dmy or --date-order mdy.",
    "Write it as YYYY-MM-DD or, for an import, choose the order of dates under Options.",
)

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
)
_MONTHS = {
    name[:size]: number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), 1)
    for size in (3, 4, 9)
    if name[:size] != "jui"  # juin or juillet
} | {"mrz": 3}
_WEEKDAY = re.compile(r"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|[a-z]+(?:tag|woch|di)|dimanche)\.?,? ", re.IGNORECASE)
_TIME = re.compile(
    r"(?:T|,?\s+)(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?"
    r"\s*(?P<half>[AP]M)?\s*(?P<zone>Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE,
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d{4})(\d\d)(\d\d)")
_SERIAL = re.compile(r"[345]\d{4}")  # Excel's count of days, from 1982 to 2064, in a cell that lost its format
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_NAME = r"(?P<month>[^\W\d_]+)"
_WITH_A_NAME = (
    re.compile(rf"(?P<day>\d\d?)(?:st|nd|rd|th|er|\.)?(?: of)?[ /-]?{_NAME}\.?,?[ /-]?(?P<year>\d{{4}}|\d\d)"),
    re.compile(rf"{_NAME}\.?[ -](?P<day>\d\d?)(?:st|nd|rd|th)?,?[ -](?P<year>\d{{4}})"),
    re.compile(rf"(?P<year>\d{{4}})[ /-]{_NAME}[ /-](?P<day>\d\d?)"),
)


@lru_cache(maxsize=4096)
def parse_date(text: str, order: DateOrder | None = None) -> str:
    """A day, or a moment where a time is given. Midnight with no zone is how spreadsheets write a plain day."""
    clock = _TIME.search(text[:80]) if len(text) <= 80 else None
    try:
        day = _parse_day(_WEEKDAY.sub("", text[: clock.start() if clock else 80]), order)
        moment = _parse_time(clock) if clock else time()
    except ValueError:
        raise InputError(f"'{excerpt(text)}' is not a date. Write it as 2025-03-31 or 2025-03-31 14:30.") from None
    if moment.tzinfo is None and moment == time():
        return day.isoformat()
    return datetime.combine(day, moment).isoformat()


def parse_typed_date(text: str) -> str:
    """As `parse_date`, for one date that somebody typed, where there is no order of dates to choose."""
    try:
        return parse_date(text)
    except InputError as error:
        problem = error.problems[0]
        if problem.remedy != _ORDER_REMEDY:
            raise
        raise InputError(Problem(problem.cause, "Write it as YYYY-MM-DD.")) from None


def date_order_of(texts: Iterable[str]) -> DateOrder | None:
    """The order that a column's dates prove, such as day first by 31/03/2025."""
    proven: set[DateOrder] = set()
    for match in filter(None, map(_YEAR_LAST.match, texts)):
        if int(match[1]) > 12:
            proven.add("dmy")
        if int(match[3]) > 12:
            proven.add("mdy")
    return proven.pop() if len(proven) == 1 else None


@lru_cache(maxsize=4096)
def span(iso: str, local: tzinfo | None) -> tuple[float, float]:
    """The first and last instant, in epoch seconds, that a date can mean."""
    start = datetime.fromisoformat(iso)
    start = start if start.tzinfo else start.replace(tzinfo=local)
    length = timedelta(days=1) if "T" not in iso else timedelta(seconds=0 if start.microsecond else 1)
    return start.timestamp(), (start + max(length - timedelta(microseconds=1), timedelta())).timestamp()


def moment(instant: float, zone: tzinfo | None) -> datetime:
    """From epoch seconds. On Windows `fromtimestamp` refuses the years before 1970 and after 3000."""
    return (datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=instant)).astimezone(zone)


def _parse_day(text: str, order: DateOrder | None) -> date:
    if match := _YEAR_FIRST.fullmatch(text):
        return _day(*filter(None, match.groups()))
    if _SERIAL.fullmatch(text):
        return date(1899, 12, 30) + timedelta(days=int(text))
    if match := _YEAR_LAST.fullmatch(text):
        first, second = int(match[1]), int(match[3])
        if order is None and match[2] != "." and first != second and max(first, second) <= 12:
            raise InputError(Problem(f"'{text}' could be day first or month first.", _ORDER_REMEDY))
        month_first = order == "mdy" if order else second > 12
        return _day(match[4], *((first, second) if month_first else (second, first)))
    match = next(filter(None, (spelling.fullmatch(text.lower()) for spelling in _WITH_A_NAME)), None)
    if match is None or match["month"] not in _MONTHS:
        raise ValueError(text)
    return _day(match["year"], _MONTHS[match["month"]], match["day"])


def _day(year: str, month: str | int, day: str | int) -> date:
    full_year = datetime.strptime(year, "%y").year if len(year) == 2 else int(year)
    if not 1900 <= full_year < 3000:
        raise ValueError(year)
    return date(full_year, int(month), int(day))


def _parse_time(clock: re.Match[str]) -> time:
    hour = int(clock["hour"])
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"].upper() == "PM" else 0)
    zone = "Z" if (clock["zone"] or "").isalpha() else clock["zone"] or ""
    return time.fromisoformat(f"{hour:02}:{clock['minute']}:{clock['second'] or '00'}.{clock['fraction'] or 0}{zone}")
