"""The colours and column widths that the formats share."""

import math
from collections.abc import Sequence
from functools import lru_cache

from haztrace.reports.document import Cell, Table, Tone, shown
from haztrace.reports.drawing import svg
from haztrace.reports.risk_colours import RISK_COLOURS

COLOURS = {"ink": svg.INK, "grey": svg.GREY, "rule": svg.RULE, "accent": svg.BLUE, "pale": "#eef2f7"}
TONES: dict[Tone, tuple[str, str]] = {  # text and background
    "bad": (svg.RED, svg.PALE_RED),
    "warn": ("#7a4b00", "#fff0c9"),
    "doubt": ("#5b2d86", "#eee3f8"),
    "good": ("#17602f", "#e0f2e4"),
    "quiet": (svg.GREY, ""),
    "strong": (svg.INK, ""),
    **RISK_COLOURS,
}
_LONGEST_WHOLE_WORD = 11  # in ems; a longer one may be broken
_LONG_LINE = 30
_AFTER_A_NUMBER = 0.7


@lru_cache(maxsize=100_000)
def ems(word: str) -> float:
    return svg.text_width(word, 1)


def line_count(cell: Cell, width: float) -> int:
    """About how many lines the cell takes in a column of so many ems."""
    space = ems(" ")
    count = 0
    for line in shown(cell).split("\n"):
        count += 1
        if len(line) < width:  # no letter is wider than an em
            continue
        used = 0.0
        for length in map(ems, line.split()):
            if used and used + length > width:
                used = 0
                count += 1
            used += length
            if used >= width:
                count += int(used // width)
                used %= width
            used += space
    return count


def column_needs(table: Table) -> list[tuple[float, float]]:
    """For each column, in ems, the width that breaks no ordinary word and the width that it could use."""
    return [_needs(heading, [row[at] for row in table.rows]) for at, heading in enumerate(table.columns)]


def _needs(heading: str, cells: Sequence[Cell]) -> tuple[float, float]:
    texts = set(map(shown, cells)) - {""}
    words = {word for text in (heading, *texts) for word in text.split()}
    least = min(max(map(ems, words), default=1), _LONGEST_WHOLE_WORD)
    lines = sorted(map(_length, texts))
    usual = lines[len(lines) * 9 // 10] if lines else 0
    usual = min(usual, math.sqrt(usual * _LONG_LINE))  # long text wraps anyway, and gets less than its length
    gap = _AFTER_A_NUMBER * any(isinstance(cell, int | float) for cell in cells)
    return least + gap, max(least, usual, min(ems(heading), 7)) + gap


def _length(text: str) -> float:
    """That of its longest line, or more if it has many long ones."""
    lengths = [sum(map(ems, words)) + 0.3 * len(words) for words in map(str.split, text.split("\n"))]
    longest = max(lengths)
    return sum(lengths) if longest > _LONG_LINE else longest


def column_widths(table: Table, room: float) -> list[float]:
    """Widths in ems that fill the room: short columns stay on one line where they can, and long ones share the rest."""
    needs = column_needs(table)
    if table.is_grid:
        return [room / len(needs)] * len(needs)
    if sum(most for _, most in needs) < room / 4:  # a few short columns would lie far apart
        room /= 2
    widths = [least for least, _ in needs]
    wishes = [most - least for least, most in needs]
    for at, (_, most) in enumerate(needs):
        if most <= _LONGEST_WHOLE_WORD and wishes[at] < 3 and sum(widths) + wishes[at] < room * 0.8:
            widths[at], wishes[at] = most, 0
    spare = room - sum(widths)
    if spare > 0 and any(wishes):
        granted = min(1, spare / sum(wishes))
        widths = [width + wish * granted for width, wish in zip(widths, wishes, strict=True)]
    if (spare := room - sum(widths)) < 0:
        return [width * room / sum(widths) for width in widths]
    return [width + spare * (1 / len(widths) + width / sum(widths)) / 2 for width in widths]


def is_numeric(table: Table, column: int) -> bool:
    return not table.is_grid and any(isinstance(row[column], int | float) for row in table.rows)
