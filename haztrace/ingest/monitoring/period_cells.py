"""Reading the period that a row is about, and telling a row of totals from one of data."""

import calendar
import re
from collections.abc import Iterable, Sequence
from datetime import date

from haztrace.analysis.monitoring.stored_values import parse_day_number
from haztrace.errors import InputError
from haztrace.graph_schema.dates import DateOrder, date_order_of, parse_date
from haztrace.graph_schema.text import excerpt, key
from haztrace.ingest.batch import Batch
from haztrace.ingest.monitoring.headings import PARTS_OF_A_YEAR
from haztrace.ingest.tables.table import Row

Span = tuple[int, int]  # the first and the last day

_YEAR = r"(?P<year>(?:19|2\d)\d\d)"
_PART = r"(?:(?P<size>[qh])(?P<part>[1-4])|w(?P<week>\d\d?)|m?(?P<number>\d\d?)|(?P<name>[a-z]{3,9})\.?)"
_SPELLINGS = [re.compile(text) for text in (_YEAR, rf"{_YEAR}[-/. ]?{_PART}", rf"{_PART}[-/., ]+{_YEAR}")]
_SHORT_MONTH = re.compile(r"([a-z]{3})-(\d\d)")  # as Excel shows a month
_RANGE = re.compile(r"\s+(?:to|-|\u2013)\s+|\s*(?:\u2013|\.\.)\s*")
_DAYS_BEFORE = {"week_beginning": 0, "week_ending": 6}
_TOTAL = "(?:(?:sub|grand)_?)?(?:totals?|sum|summe|gesamt|ytd|year_to_date|all_systems)"
_IS_TOTAL = re.compile(rf"(?:.+_)?{_TOTAL}(?:_\d+)?")
_SUBTOTAL = re.compile("(?:sub|grand)_?totals?_.+")
_STARTS_WITH_TOTAL = re.compile(rf"{_TOTAL}_.+")


class PeriodCells:
    def __init__(self, batch: Batch, columns: dict[str, int], rows: Sequence[Row]) -> None:
        parts = [roles for part in PARTS_OF_A_YEAR for roles in ((part, "year"), (part,))]
        choices = (("start", "end"), *parts, ("date",), ("year",))
        self._roles = next(roles for roles in choices if set(roles) <= columns.keys())
        self.columns = [columns[role] for role in self._roles]
        texts = {row.cells[column] for row in rows for column in self.columns}
        self._order = batch.options.date_order or date_order_of(texts)

    def read(self, row: Row) -> Span:
        texts = [row.cells[column] for column in self.columns]
        if not all(texts):
            raise InputError(f"the {self._roles[texts.index('')]} is empty. Fill it in.")
        if self._roles[-1] == "year" and len(texts) == 2:
            texts = [self._with_year(*texts)]
        ends = texts if len(texts) == 2 else _RANGE.split(texts[0], maxsplit=1)
        first = _span(ends[0], self._order)[0]
        last = _span(ends[-1], self._order)[1]
        if first == last and len(ends) == 1 and self._roles != ("date",):
            return self._period_of(first, texts[0])
        if last < first:
            raise InputError(f"the period ends on {ends[-1]}, before it starts on {ends[0]}. Correct it.")
        return first, last

    def _with_year(self, part: str, year: str) -> str:
        if year in part:
            return part
        if part.isdigit() and self._roles[0] == "period":
            raise InputError(f"period {part} of {year} has no set dates. Give 'start' and 'end' columns instead.")
        return f"{self._roles[0][0] if part.isdigit() else ''}{part} {year}"

    def _period_of(self, day: int, text: str) -> Span:
        """One day stands for a week, or for a month: a spreadsheet keeps 'Mar 2024' as the first of March."""
        if self._roles[0] in _DAYS_BEFORE:
            first = day - _DAYS_BEFORE[self._roles[0]]
            return first, first + 6
        when = date.fromordinal(day)
        if self._roles[0] == "month":
            return _months(when.year, when.month, 1)
        raise InputError(
            f"'{text}' is one day, not a period. Head the column 'Month' or 'Date', or give start and end."
        )


def is_total(labels: Iterable[str], dates: Sequence[str]) -> bool:
    """'Total loss of braking' is only taken for a total in a row that has no date."""
    opening = _SUBTOTAL if any(dates) else _STARTS_WITH_TOTAL
    return says_total(dates) or says_total(labels, opening)


def says_total(texts: Iterable[str], opening: re.Pattern[str] = _STARTS_WITH_TOTAL) -> bool:
    words = (key(text) for text in texts if _may_be(text))
    return any(_IS_TOTAL.fullmatch(word) or opening.fullmatch(word) for word in words)


def _may_be(text: str) -> bool:
    lower = text.lower()
    return len(text) < 100 and any(
        word in lower for word in ("total", "sum", "gesamt", "ytd", "to date", "all systems")
    )


def _span(text: str, order: DateOrder | None) -> Span:
    plain = _SHORT_MONTH.sub(r"\1 20\2", text.lower()) if _SHORT_MONTH.fullmatch(text.lower()) else text.lower()
    match = next(filter(None, (spelling.fullmatch(plain) for spelling in _SPELLINGS)), None)
    if match is None:
        day = parse_day_number(parse_date(text, order))
        return day, day
    try:
        return _named_span(match.groupdict())
    except (ValueError, InputError):
        raise InputError(f"'{excerpt(text)}' is not a period. Write it like 2025-03, 2025-Q1 or 2025.") from None


def _named_span(parts: dict[str, str | None]) -> Span:
    year = int(parts["year"] or 0)
    week = parts.get("week")
    if week:
        monday = date.fromisocalendar(year, int(week), 1).toordinal()
        return monday, monday + 6
    part = parts.get("part")
    if part:
        size = 3 if parts["size"] == "q" else 6
        return _months(year, (int(part) - 1) * size + 1, size)
    name = parts.get("name")
    if name:
        return _months(year, int(parse_date(f"1 {name} {year}")[5:7]), 1)
    return _months(year, int(number), 1) if (number := parts.get("number")) else _months(year, 1, 12)


def _months(year: int, month: int, size: int) -> Span:
    last = month + size - 1
    return date(year, month, 1).toordinal(), date(year, last, calendar.monthrange(year, last)[1]).toordinal()
