"""Tables, written as text. python-docx's own tables take a time that grows with the square of their size."""

from collections.abc import Iterator, Sequence
from html import escape

from haztrace.reports.document import Cell, Facts, Table, Tone, shown, tone_of
from haztrace.reports.formats import style
from haztrace.reports.formats.word.markup import TWIPS, paragraph, run, shading
from haztrace.reports.formats.word.styles import Styles

_FONT, _INSET = 9.6, 3.5  # points; more than the true size, since a template may have a wide font
_LABELS = 0.26  # of the width
_LINES_KEPT_TOGETHER = 14
_LINES_KEPT_WITH_THE_NEXT = 30  # still less than a page on its side
_FIRST_ROWS = 3  # of a table of facts; they stay on one page, so that its heading is not left with a single line


def toned(tone: Tone | None) -> str:
    """The look of text in a tone."""
    if tone is None:
        return ""
    return "<w:b/>" if tone == "strong" else f'<w:color w:val="{style.TONES[tone][0].lstrip("#")}"/>'


def facts_table(styles: Styles, facts: Facts, width: float) -> Iterator[str]:
    """Labels down the left, and their values beside them."""
    widths = [width * _LABELS, width * (1 - _LABELS)]
    yield _opening(styles, widths, has_headings=False)
    for number, pair in enumerate(facts.pairs, start=1):
        yield _row(styles, pair, widths, ["", ""], keeps_next=number < min(_FIRST_ROWS, len(facts.pairs)))
    yield "</w:tbl>"


def table(styles: Styles, listed: Table, width: float) -> Iterator[str]:
    """Its headings are repeated on every page. A matrix stays on one page if it can."""
    ems = style.column_widths(listed, (width - 2 * _INSET * len(listed.columns)) / _FONT)
    widths = [max(one, 1) * _FONT + 2 * _INSET for one in ems]
    sides = ["right" if style.is_numeric(listed, at) else "" for at in range(len(widths))]
    if listed.is_grid:
        sides[1:] = ["center"] * (len(sides) - 1)
    yield _opening(styles, widths, has_headings=True)
    yield _row(styles, listed.columns, widths, sides, is_heading=True)
    for number, row in enumerate(listed.rows, start=1):
        yield _row(styles, row, widths, sides, keeps_next=listed.is_grid and number < len(listed.rows))
    yield "</w:tbl>"


def _opening(styles: Styles, widths: Sequence[float], has_headings: bool) -> str:
    twips = [round(width * TWIPS) for width in widths]
    look = 'w:val="0020" w:firstRow="1"' if has_headings else 'w:val="0080" w:firstColumn="1"'
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in twips)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{escape(styles["Report Table"])}"/>'
        f'<w:tblW w:w="{sum(twips)}" w:type="dxa"/><w:tblLayout w:type="fixed"/><w:tblLook {look}/></w:tblPr>'
        f"<w:tblGrid>{columns}</w:tblGrid>"
    )


def _row(
    styles: Styles,
    cells: Sequence[Cell],
    widths: Sequence[float],
    sides: Sequence[str],
    *,
    is_heading: bool = False,
    keeps_next: bool = False,
) -> str:
    """A row stays on one page unless it is tall. Word would cut off the end of a tall one."""
    lines = max(style.line_count(cell, (width - 2 * _INSET) / _FONT) for cell, width in zip(cells, widths, strict=True))
    parts = ["<w:tr><w:trPr>"]
    keeps_next = keeps_next and lines <= _LINES_KEPT_WITH_THE_NEXT
    if keeps_next or lines <= _LINES_KEPT_TOGETHER:
        parts.append("<w:cantSplit/>")
    if is_heading:
        parts.append("<w:tblHeader/>")
    parts.append("</w:trPr>")
    for cell, width, side in zip(cells, widths, sides, strict=True):
        tone = tone_of(cell)
        fill = shading(style.TONES[tone][1]) if tone and style.TONES[tone][1] else ""
        properties = "<w:keepNext/>" if is_heading or keeps_next else ""
        if side:
            properties += f'<w:jc w:val="{side}"/>'
        text = paragraph(styles["Table Text"], run(shown(cell), toned(tone)), properties)
        parts.append(f'<w:tc><w:tcPr><w:tcW w:w="{round(width * TWIPS)}" w:type="dxa"/>{fill}</w:tcPr>{text}</w:tc>')
    parts.append("</w:tr>")
    return "".join(parts)
