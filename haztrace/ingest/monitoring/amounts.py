"""Large numbers as spreadsheets show them: 12,300,000 or 12.300.000 or 12 300 000."""

import re
from collections.abc import Iterable

from haztrace.graph_schema.areas.monitoring import parse_amount
from haztrace.graph_schema.values import THOUSANDS_OR_DECIMAL

_GROUPED = {
    ".": re.compile(r"[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?"),
    ",": re.compile(r"[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]+)?"),
}


class Amounts:
    """The cells of a column together tell whether 1,234 is a whole number or a decimal."""

    def __init__(self, texts: Iterable[str], in_workbook: bool) -> None:
        marks = {_decimal_mark(text) for text in texts if not THOUSANDS_OR_DECIMAL.fullmatch(text)} - {None}
        self._mark = marks.pop() if len(marks) == 1 else None
        self._in_workbook = in_workbook

    def read(self, text: str) -> float:
        if not THOUSANDS_OR_DECIMAL.fullmatch(text):
            return parse_amount(text)
        mark = self._mark or ("." if self._in_workbook and "." in text else None)  # how a number cell is given
        if mark is None:
            return parse_amount(text)  # which refuses it
        return parse_amount(f"{text}e0" if mark in text else re.sub("[.,]", "", text))


def _decimal_mark(text: str) -> str | None:
    grouped = next((mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(text)), None)
    if grouped:
        return grouped
    match = re.fullmatch(r"[0-9]+([.,])[0-9]+", text)
    return match[1] if match else None
