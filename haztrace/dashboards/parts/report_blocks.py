"""Showing the blocks of a report on a page, so that the two say the same."""

from collections.abc import Iterable, Sequence

from markupsafe import Markup

from haztrace.dashboards.parts.markup import badge, facts, lines, notice, section
from haztrace.dashboards.parts.tables import table
from haztrace.reports.document import Cell, Facts, Mark, Paragraph, Table, shown

_TONES = ("good", "warn", "bad")


def cell(value: Cell) -> Markup:
    """A marked value becomes a badge."""
    if isinstance(value, Mark) and value.tone in _TONES:
        return badge(value.text, value.tone)
    return lines(*shown(value).splitlines())


def show_blocks(blocks: Iterable[Paragraph | Table | Facts], figures: Sequence[str] = ()) -> None:
    """A column whose heading begins with one of `figures` is set as figures."""
    for block in blocks:
        if isinstance(block, Paragraph):
            notice(block.text, block.tone if block.tone in _TONES else "plain")
        elif isinstance(block, Facts):
            section(block.title)
            facts(*((label, cell(value)) for label, value in block.pairs))
        elif block.rows:
            section(block.title)
            headings = [f"{name} #" if name.startswith(tuple(figures)) else name for name in block.columns]
            table(headings, block.rows, lambda row: [cell(value) for value in row])
