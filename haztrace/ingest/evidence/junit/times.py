"""The timestamps of test reports, as programming languages print them."""

import re
from datetime import UTC, datetime

from haztrace.errors import InputError
from haztrace.graph_schema.dates import DateOrder, parse_date
from haztrace.graph_schema.text import one_line

_NEVER = ("1970-01-01", "1969-12-31", "0001-01-01")  # the time of a case that did not run
_SINCE_1970 = re.compile(r"([12]\d{9})(\d{3}|\.\d+)?", re.ASCII)
_WITHOUT_A_ZONE = re.compile(r"[\d-]+T[\d:.]+")
_RESPELLINGS = (
    (re.compile(r"^\w{3} (\w{3}) (\d\d?) (.+) (\d{4})$"), r"\2 \1 \4 \3"),  # Thu Jan 4 10:00:00 2024
    (re.compile(r"\[[\w/+-]+\]$| ?(GMT|UTC)(?=[+-]\d)"), ""),  # Java's words around an offset
    (re.compile(r"(?<=\d) ?(?!(?:UTC|GMT|Z|[AP]M)$)[A-Z]{2,5}$"), ""),  # TestNG's; CST alone is three zones
)


def read_timestamp(stated: str, is_utc: bool, order: DateOrder | None) -> str | None:
    text = one_line(stated)
    if not text or text.startswith(_NEVER):
        return None
    seconds = _SINCE_1970.fullmatch(text)
    if seconds:
        return datetime.fromtimestamp(int(seconds[1]), UTC).isoformat()
    if is_utc and _WITHOUT_A_ZONE.fullmatch(text):
        text += "Z"
    for spelling, plain in _RESPELLINGS:
        text = spelling.sub(plain, text)
    return parse_date(text, order)


def is_ambiguous(unreadable: str) -> bool:
    """Whether it lacks only the order of day and month."""
    try:
        return read_timestamp(unreadable, False, "dmy") != read_timestamp(unreadable, False, "mdy")
    except InputError:
        return False
