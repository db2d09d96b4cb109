"""HTML in one file, which runs no script and asks nothing of the network."""

from collections.abc import Iterator
from html import escape
from pathlib import Path

from haztrace.reports.document import (
    Cell,
    Document,
    Facts,
    Figure,
    Paragraph,
    Section,
    Table,
    caption_of,
    shown,
    tone_of,
    visible,
)
from haztrace.reports.drawing.svg import printable
from haztrace.reports.formats import style
from haztrace.reports.formats.pictures import data_address

_STYLE = Path(__file__).with_name("report.css")
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_ROOM = 72  # ems
_LONGEST_WHOLE_WORD = 24  # characters


def render(document: Document) -> tuple[bytes, list[str]]:
    return printable("\n".join(_page(document))).encode(), []


def _page(document: Document) -> Iterator[str]:
    yield '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
    yield f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    yield _tag("title", f"{document.title}: {document.project}")
    yield f"<style>{_style_sheet(document)}</style></head><body><header>"
    logo = document.control.logo
    if logo:
        yield f'<img alt="Logo" style="width: {logo.width:.0f}pt" src="{data_address(logo)}">'
    yield _tag("p", document.project, "project") + _tag("h1", document.title) + _tag("p", document.subtitle, "subtitle")
    yield "</header>"
    yield from _facts(document.control.facts)
    yield from _facts(document.stamp)
    yield _tag("p", document.notice, "quiet")
    yield "<nav><h2>Contents</h2><ol>"
    for number, section in enumerate(document.sections, start=1):
        yield f'<li><a href="#section-{number}">{escape(section.heading)}</a></li>'
    yield "</ol></nav>"
    for number, section in enumerate(document.sections, start=1):
        yield from _section(section, 2, number)
    yield "</body></html>\n"


def _style_sheet(document: Document) -> str:
    colours = "".join(f"--{name}: {colour}; " for name, colour in style.COLOURS.items())
    tones = "".join(
        f".{tone} {{ color: {ink}; background: {fill or 'none'}; }}\n" for tone, (ink, fill) in style.TONES.items()
    )
    footer = f'--head: "{document.short_head}"; --status: "{document.control.status}";'
    return f":root {{ {colours}{footer} }}\n{_STYLE.read_text(encoding='utf-8')}{tones}"


def _section(section: Section, level: int, number: int | None = None) -> Iterator[str]:
    classes = " ".join(["new-page"] * section.new_page + ["wide"] * section.wide)
    yield f'<section class="{classes}"' + (f' id="section-{number}">' if number else ">")
    yield _tag(f"h{level}", f"{number}. {section.heading}" if number else section.heading)
    for block in visible(section.blocks):
        match block:
            case Section():
                yield from _section(block, level + 1)
            case Paragraph():
                yield _tag("p", block.text, block.tone or "")
            case Facts():
                yield from _facts(block)
            case Figure():
                yield f"<figure>{block.drawing.svg}{_tag('figcaption', block.caption)}</figure>"
            case Table():
                yield from _table(block, caption_of(block, section))
    yield "</section>"


def _facts(facts: Facts) -> Iterator[str]:
    yield f'{_caption(facts.title)}<table class="facts">'
    for label, value in facts.pairs:
        yield f'<tr><th scope="row">{escape(label)}</th>{_cell(value)}</tr>'
    yield "</table>"


def _table(table: Table, title: str) -> Iterator[str]:
    yield _caption(title)
    if not table.rows:
        yield _tag("p", table.if_empty, "quiet")
        return
    sides = ["number" * style.is_numeric(table, at) for at in range(len(table.columns))]
    widths = [width + 1 for width in style.column_widths(table, _ROOM - len(sides))]
    columns = "".join(f'<col style="width: {width / sum(widths):.1%}">' for width in widths)
    headings = "".join(_tag("th", heading, side) for heading, side in zip(table.columns, sides, strict=True))
    yield f'<table class="{"grid" if table.is_grid else "list"}" style="width: {sum(widths) / _ROOM:.0%}">'
    yield f"{columns}<thead><tr>{headings}</tr></thead><tbody>"
    for row in table.rows:
        yield f"<tr>{''.join(map(_cell, row, sides))}</tr>"
    yield "</tbody></table>"


def _caption(title: str) -> str:
    return _tag("p", title, "caption") if title else ""


def _cell(cell: Cell, side: str = "") -> str:
    """An id or a date stays on one line, and only a very long word is broken."""
    text = shown(cell)
    longest = max(map(len, text.split()), default=0)
    wrapping = "long-word" if longest > _LONGEST_WHOLE_WORD else "one-word" * (longest == len(text) and "-" in text)
    return _tag("td", text, " ".join(filter(None, [tone_of(cell), side, wrapping])))


def _tag(name: str, text: str, classes: str = "") -> str:
    opening = f'{name} class="{classes}"' if classes else name
    return f"<{opening}>{escape(text)}</{name}>"
