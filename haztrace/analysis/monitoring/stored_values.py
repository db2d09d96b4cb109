"""Reading stored values with care: in an older log, these fields may hold any text."""

from datetime import date
from functools import lru_cache

from haztrace.analysis.monitoring.periods import Facets, Period
from haztrace.errors import InputError
from haztrace.graph_schema.areas.monitoring import FACETS, HOURS, UNITS, parse_amount, parse_count
from haztrace.graph_schema.dates import parse_date
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.graph_schema.values import Value, parse_number

TIME_ZONE_ALLOWANCE = 1  # day by which a date may lie ahead


@lru_cache(maxsize=65_536)
def day_of(value: object) -> int | None:
    try:
        return date.fromisoformat(parse_date(value)[:10]).toordinal() if isinstance(value, str) else None
    except InputError:
        return None


def count_of(value: object) -> int | None:
    """No count stands for one occurrence."""
    try:
        return 1 if value is None else int(value if isinstance(value, float) else parse_count(str(value)))
    except InputError:
        return None


def number_of(value: Value) -> float | None:
    try:
        return value if isinstance(value, float) else parse_number(value)
    except InputError:
        return None


def facets_of(node: Node) -> Facets:
    return tuple(one_line(str(node.fields.get(name, ""))) for name in FACETS)


def period_of(node: Node, system: str) -> Period | None:
    """None for exposure that cannot be read."""
    first, last = day_of(node.fields.get("start")), day_of(node.fields.get("end"))
    amount, unit = node.fields.get("amount", ""), str(node.fields.get("unit", HOURS))
    try:
        amount = amount if isinstance(amount, float) else parse_amount(amount)
    except InputError:
        return None
    if first is None or last is None or last < first or unit not in UNITS:
        return None
    return Period(node.id, system, first, last, amount, unit, facets_of(node))


def parse_day_number(text: str | date) -> int:
    """A day that a user gives."""
    if day := day_of(str(text).strip()):
        return day
    raise InputError(f"'{excerpt(str(text))}' is not a date, or could be read in two ways. Write it as 2025-03-31.")
