"""Large numbers as spreadsheets show them: 12,300,000 or 12.300.000 or 12 300 000."""

import re
from collections.abc import Iterable

from haztrace.graph_schema.areas.monitoring import parse_amount

_SPACING = re.compile("(?<=[0-9])[ '\u2019\u202f\u2009](?=[0-9]{3})")
_GROUPED = {
    ".": re.compile(r"[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?"),
    ",": re.compile(r"[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]+)?"),
}
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


class Amounts:
    """The cells of a column together tell whether 1,234 is a whole number or a decimal."""

    def __init__(self, texts: Iterable[str], in_workbook: bool) -> None:
        marks = {mark for text in texts if not _EITHER.fullmatch(text) and (mark := _decimal_mark(text))}
        self._mark = marks.pop() if len(marks) == 1 else None
        self._in_workbook = in_workbook

    def read(self, text: str) -> float:
        plain = _SPACING.sub("", text)
        if not _EITHER.fullmatch(plain):
            mark = _decimal_mark(plain)
        else:
            mark = self._mark or ("." if self._in_workbook and "." in plain else None)  # how a number cell is given
        if mark and _GROUPED[mark].fullmatch(plain):
            plain = plain.replace("," if mark == "." else ".", "")
        return parse_amount(f"{plain}e0" if mark and _EITHER.fullmatch(plain) else plain)


def _decimal_mark(text: str) -> str | None:
    grouped = next((mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(text)), None)
    if grouped:
        return grouped
    match = re.fullmatch(r"[0-9]+([.,])[0-9]+", text)
    return match[1] if match else None
