"""A document as the JSON that the Typst template shows. It is only ever data, so no text is read as markup."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from haztrace.reports.document import (
    Cell,
    Document,
    Facts,
    Figure,
    Paragraph,
    Picture,
    Section,
    Table,
    caption_of,
    shown,
    tone_of,
    visible,
)
from haztrace.reports.drawing.svg import drawing, element, fitted, printable
from haztrace.reports.formats import style
from haztrace.reports.formats.pictures import data_address

Json = dict[str, Any]

_FONT, _INSET, _LABELS = 8.5, 4, 125  # points, as are all the sizes here
_ROOM = {False: (493, 690), True: (740, 440)}  # for a table or figure on a portrait and a landscape page
_LINES_KEPT_TOGETHER = 14  # of a row
_LINES_OF_A_SHORT_TABLE = 6  # which stays on one page
_PIECE = re.compile(r"\S{1,4}\s*|\s+")
_WORD = re.compile(r"(\S+)")


def frame(document: Document) -> Json:
    """The front page, and what every page shows."""
    width = _ROOM[False][0]
    return {
        "colours": style.COLOURS,
        "tones": style.TONES,
        "sizes": {"font": _FONT, "inset": _INSET},
        "title": document.title,
        "subtitle": _breakable(document.subtitle, width / 16),
        "project": _breakable(document.project, width / 16),
        "running_project": _short(document.project),
        "head": document.short_head,
        "running_control": printable(document.control.running_line),
        "logo": _logo(document.control.logo),
        "control": _facts(document.control.facts, False),
        "stamp": _facts(document.stamp, False),
        "notice": document.notice,
    }


def _logo(logo: Picture | None) -> Json | None:
    """JSON cannot hold bytes, so the picture travels inside an SVG."""
    if logo is None:
        return None
    image = element("image", width=logo.width, height=logo.height, href=data_address(logo))
    return {"svg": drawing(logo.width, logo.height, "Logo", [image]).svg, "width": logo.width}


def blocks(document: Document) -> Iterator[Json]:
    """Each says all that its page needs, so a part of the report can start at any of them."""
    for number, section in enumerate(document.sections, start=1):
        running = ""
        for block in _section(section, 1, section.wide):
            running = block.get("running", running)
            yield block | {"number": number, "wide": section.wide, "running": running}


def _section(section: Section, level: int, wide: bool) -> Iterator[Json]:
    title = _breakable(section.heading, _ROOM[False][0] / 18)
    running = {"running": _short(section.heading)} if level == 1 or section.about else {}
    yield {"is": "heading", "title": title, "level": level, "new_page": section.new_page, **running}
    for block in visible(section.blocks):
        if isinstance(block, Section):
            yield from _section(block, level + 1, wide)
        else:
            yield _block(block, section, wide)


def _block(block: Paragraph | Facts | Figure | Table, section: Section, wide: bool) -> Json:
    width, height = _ROOM[wide]
    match block:
        case Paragraph():
            return {"is": "paragraph", "text": _breakable(block.text, width / 12), "tone": block.tone}
        case Facts():
            return _facts(block, wide)
        case Figure(drawn, caption):
            scale = min(1, width / drawn.width, (height - 30) / drawn.height)
            words = _breakable(caption, width / 12)
            return {"is": "figure", "svg": drawn.svg, "width": drawn.width * scale, "caption": words}
        case Table():
            return _table(block, caption_of(block, section), width)


def _facts(facts: Facts, wide: bool) -> Json:
    widths = [(points - 2 * _INSET) / _FONT for points in (_LABELS, _ROOM[wide][0] - _LABELS)]
    return {"is": "facts", "title": facts.title, **_grid(facts.pairs, widths)}


def _table(table: Table, title: str, width: float) -> Json:
    widths = style.column_widths(table, (width - 2 * _INSET * len(table.columns)) / _FONT)
    sides = ["right" if style.is_numeric(table, at) else "left" for at in range(len(widths))]
    return {
        "is": "table",
        "title": title,
        "if_empty": table.if_empty,
        "is_grid": table.is_grid,
        "sides": ["left", *["center"] * (len(sides) - 1)] if table.is_grid else sides,
        "headings": [_breakable(heading, room) for heading, room in zip(table.columns, widths, strict=True)],
        **_grid(table.rows, widths),
    }


def _grid(rows: Sequence[Sequence[Cell]], widths: list[float]) -> Json:
    heights = [max(map(style.line_count, row, widths)) for row in rows]
    cells = [cell for row, lines in zip(rows, heights, strict=True) for cell in _row(row, widths, lines)]
    points = [width * _FONT + 2 * _INSET for width in widths]
    return {"widths": points, "cells": cells, "breakable": sum(heights) > _LINES_OF_A_SHORT_TABLE}


def _row(row: Sequence[Cell], widths: list[float], lines: int) -> Iterator[str | list[str] | Json]:
    """A row stays on one page unless it is tall. Then every cell must be free to break, or its end is lost."""
    is_tall = lines > _LINES_KEPT_TOGETHER
    for cell, width in zip(row, widths, strict=True):
        words, tone = _breakable(shown(cell), width), tone_of(cell)
        yield {"text": words, "tone": tone, "tall": is_tall} if tone or is_tall else words


def _breakable(text: str, width: float) -> str | list[str]:
    """The text, or where a word is wider than so many ems, pieces of it between which a line may end."""
    text = printable(text).replace("\t", " ")
    if len(text) <= width or max(map(style.ems, text.split()), default=0) <= width:
        return text
    pieces = [""]
    for part in _WORD.split(text):
        first, *others = _PIECE.findall(part) if style.ems(part) > width + 0.01 else [part]
        pieces[-1] += first
        pieces += others
    return pieces if len(pieces) > 1 else text


def _short(text: str) -> str:
    return "".join(fitted(printable(text), 260, 8, 1))
