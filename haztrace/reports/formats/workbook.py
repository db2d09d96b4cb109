"""XLSX. Text is always written as text, never as a formula or a link."""

import math
from collections.abc import Iterator, Sequence
from datetime import UTC
from io import BytesIO
from typing import Any

from haztrace.reports.document import (
    Cell,
    Document,
    Mark,
    Paragraph,
    Section,
    Share,
    Table,
    TooLargeForFormat,
    shown,
    tone_of,
)
from haztrace.reports.drawing.svg import fitted, printable
from haztrace.reports.formats import style
from haztrace.reports.formats.worksheets import FRONT, FrontLine, Layout, Worksheet

MAX_ROWS, MAX_COLUMNS = 1_048_576, 16_384
_LONGEST_CELL = 16_000  # Excel takes 32,767 UTF-16 units, and a character can need two
_EMS_A_DIGIT, _LINE_HEIGHT, _TALLEST_ROW = 0.52, 13, 409
_FRONT_WIDTHS = (17, 42)  # ems
_PRINTED_WIDTH = 140  # ems on a landscape page, scaled down
_SCREEN_WIDTH, _FEW_COLUMNS = 95, 11
_A4 = 9
_BASE = {"font_name": "Arial", "font_size": 10, "valign": "top", "text_wrap": True}
_RULED = {"border": 1, "border_color": style.COLOURS["rule"]}
_NUMBER = {"align": "right", "indent": 2}  # clear of the filter's button and the next column
_HEADING = {"bold": True, "font_color": style.COLOURS["accent"]}


def render(document: Document) -> tuple[bytes, list[str]]:
    import xlsxwriter

    layout, buffer = Layout(document), BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"title": document.title, "created": document.date.astimezone(UTC)})
        writer = _Writer(book, document)
        writer.front(layout.front)
        for worksheet in layout.worksheets.values():
            writer.table(worksheet.name, worksheet.as_table())
    return buffer.getvalue(), []


class _Writer:
    def __init__(self, book: Any, document: Document) -> None:
        self._book = book
        self._document = document
        self._formats: dict[frozenset[tuple[str, Any]], Any] = {}

    def front(self, lines: Sequence[FrontLine]) -> None:
        sheet, document = self._new_sheet(FRONT, _FRONT_WIDTHS), self._document
        self._across(sheet, 0, document.title, _HEADING | {"font_size": 18})
        self._across(sheet, 1, document.subtitle, {"font_size": 12})
        logo = document.control.logo
        if logo:
            sheet.set_row(2, logo.height + _LINE_HEIGHT)
            sheet.insert_image(
                2, 0, "logo.png", {"image_data": BytesIO(logo.png), "description": "Logo", "object_position": 3}
            )
        row = 3
        for line in lines:
            if isinstance(line, Section):
                row += 1
                self._across(sheet, row, line.heading, _HEADING | {"font_size": 12})
            elif isinstance(line, Paragraph):
                for (piece,) in _continued([line.text]):
                    self._across(sheet, row, Mark(shown(piece), line.tone) if line.tone else piece, {})
                    row += 1
                continue
            elif isinstance(line, Worksheet):
                self._row(sheet, row, [line.title, None], _FRONT_WIDTHS, _RULED)
                link = self._format(_RULED | {"font_color": style.COLOURS["accent"], "underline": 1})
                sheet.write_url(row, 1, f"internal:'{line.name}'!A1", link, f"See the worksheet {line.name}")
            else:
                row += self._row(sheet, row, line, _FRONT_WIDTHS, _RULED | {"align": "left", "indent": 0}) - 1
            row += 1

    def table(self, name: str, table: Table) -> None:
        widths = _widths(table)
        sheet = self._new_sheet(name, widths)
        sheet.set_landscape()
        heading = {"bold": True, "font_color": "#ffffff", "bg_color": style.COLOURS["accent"]}
        row = self._row(sheet, 0, table.columns, widths, heading)
        for column, title in enumerate(table.columns):
            if style.is_numeric(table, column):
                self._cell(sheet, 0, column, title, heading | _NUMBER)
        for cells in table.rows:
            row += self._row(sheet, row, cells, widths, _RULED)
        sheet.fit_to_pages(math.ceil(sum(widths) / _PRINTED_WIDTH), 0)
        sheet.repeat_rows(0)
        sheet.repeat_columns(0)
        sheet.freeze_panes(1, 1)
        if not table.is_grid:
            sheet.autofilter(0, 0, row - 1, len(widths) - 1)

    def _new_sheet(self, name: str, widths: Sequence[float]) -> Any:
        sheet = self._book.add_worksheet(name)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width / _EMS_A_DIGIT)
        project = "".join(fitted(printable(self._document.project), 30, 1, 1)).replace("&", "&&")
        sheet.set_header(f"&L{self._document.title}: &A&R {project}")
        control = printable(self._document.control.running_line).replace("&", "&&")
        sheet.set_footer(f"&L {control}\n{self._document.short_head}&RPage &P of &N")
        sheet.set_paper(_A4)
        sheet.fit_to_pages(1, 0)
        sheet.hide_gridlines(2)
        return sheet

    def _across(self, sheet: Any, row: int, cell: Cell, look: dict[str, Any]) -> None:
        scale = look.get("font_size", 10) / 10
        sheet.merge_range(row, 0, row, 1, "", self._format(look))
        self._cell(sheet, row, 0, cell, look)
        sheet.set_row(row, _height([cell], [sum(_FRONT_WIDTHS) / scale], scale))

    def _row(self, sheet: Any, row: int, cells: Sequence[Cell], widths: Sequence[float], look: dict[str, Any]) -> int:
        """How many rows it took."""
        parts = list(_continued(cells))
        if row + len(parts) > MAX_ROWS or len(cells) > MAX_COLUMNS:
            raise TooLargeForFormat(f"The table '{sheet.name}' is too large for a worksheet. Use the HTML format.")
        for at, part in enumerate(parts, start=row):
            for column, cell in enumerate(part):
                self._cell(sheet, at, column, cell, look)
            sheet.set_row(at, _height(part, widths))
        return len(parts)

    def _cell(self, sheet: Any, row: int, column: int, cell: Cell, look: dict[str, Any]) -> None:
        if tone := tone_of(cell):
            ink, fill = style.TONES[tone]
            look = look | {"font_color": ink, "bold": tone == "strong"} | ({"bg_color": fill} if fill else {})
        text = printable(shown(cell))
        if isinstance(cell, int | float) and abs(cell) < 1e300 and not (isinstance(cell, int) and cell >= 10**15):
            sheet.write_number(row, column, cell, self._format(_NUMBER | look | {"num_format": _number_format(cell)}))
        elif not text:
            sheet.write_blank(row, column, None, self._format(look))
        elif text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own markup
            sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], self._format(look))
        else:  # the prefix keeps it text even after somebody edits the cell
            sheet.write_string(row, column, text, self._format(look | {"quote_prefix": text[0] in "=+-@"}))

    def _format(self, look: dict[str, Any]) -> Any:
        key = frozenset(look.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format(_BASE | look)
        return self._formats[key]


def _widths(table: Table) -> list[float]:
    """A table with few columns is narrowed to fit a screen."""
    widths = [12 if table.is_grid else min(most, 32) for _, most in style.column_needs(table)]
    if sum(widths) > _SCREEN_WIDTH and len(widths) <= _FEW_COLUMNS:
        widths = style.column_widths(table, _SCREEN_WIDTH)
    return [width + 2 for width in widths]


def _continued(cells: Sequence[Cell]) -> Iterator[Sequence[Cell]]:
    """The row, and further rows for text that no cell can hold."""
    texts = list(map(shown, cells))
    count = math.ceil(max(map(len, texts)) / _LONGEST_CELL)
    if count <= 1:
        yield cells
        return
    yield [
        cell if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] for cell, text in zip(cells, texts, strict=True)
    ]
    for start in range(_LONGEST_CELL, count * _LONGEST_CELL, _LONGEST_CELL):
        yield [text[start : start + _LONGEST_CELL] for text in texts]


def _height(cells: Sequence[Cell], widths: Sequence[float], scale: float = 1) -> float:
    lines = max(style.line_count(cell, width - 0.6) for cell, width in zip(cells, widths, strict=True))
    return min(lines * _LINE_HEIGHT * scale + 4, _TALLEST_ROW)


def _number_format(number: float) -> str:
    if isinstance(number, Share):
        return "0.0%"
    if isinstance(number, int) or number == 0 or 100 <= abs(number) < 1e6:
        return "#,##0"
    return "0.0##" if 0.1 <= abs(number) < 100 else "0.00E+00"
