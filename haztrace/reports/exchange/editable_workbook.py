"""Writing sheets that people fill in or edit, and that are imported again."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import xlsxwriter

from haztrace.errors import InputError
from haztrace.graph_schema.declarations import Field
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.values import OUTCOMES, Value
from haztrace.ingest.files.export_marker import LISTS_SHEET, exported_text
from haztrace.ingest.files.limits import MAX_COLUMNS
from haztrace.ingest.files.sheet import column_letters
from haztrace.reports.output import writing

_MOST_ROWS = 2**20
_SPARE_ROWS = 1000  # below the data, with drop-down lists
_NARROWEST, _WIDE, _WIDEST = 12, 40, 60
_LINE_HEIGHT, _MOST_LINES = 15, 12


class EditableWorkbook:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._heading = book.add_format({"bold": True, "bg_color": "#DDE5EE", "bottom": 1, "valign": "top"})
        # Cells are formatted as text, or Excel would make 7 of 007 and a date of 1-2.
        self._text = book.add_format({"num_format": "@", "text_wrap": True, "valign": "top"})
        self._number = book.add_format({"valign": "top", "align": "left"})
        self._lists: list[tuple[str, ...]] = []

    def add_table(
        self,
        name: str,
        headings: Sequence[str],
        rows: Sequence[Sequence[Value | None]] = (),
        choices: Mapping[str, Sequence[str]] | None = None,
        wide: Iterable[str] = (),
    ) -> None:
        if len(rows) >= _MOST_ROWS or len(headings) > MAX_COLUMNS:
            raise InputError(f"The sheet {name} would be larger than Excel allows. Export to .graphml instead.")
        sheet, widened, widths = self._book.add_worksheet(name), set(wide), []
        for column, heading in enumerate(headings):
            longest = max((len(str(row[column] or "")) for row in rows[:200]), default=0)
            least = _WIDE if heading in widened else _NARROWEST
            widths.append(min(max(least, len(heading) + 4, longest + 2), _WIDEST))
            sheet.set_column(column, column, widths[-1], self._text)
            sheet.write_string(0, column, heading, self._heading)
            if listed := (choices or {}).get(heading):
                last = min(len(rows) + _SPARE_ROWS, _MOST_ROWS - 1)
                sheet.data_validation(1, column, last, column, {"validate": "list", "source": self._source(listed)})
        self._write(sheet, rows, first=1)
        for number, row in enumerate(rows, 1):  # LibreOffice does not fit rows to wrapped text by itself
            if (lines := max(map(_lines, row, widths))) > 1:
                sheet.set_row(number, _LINE_HEIGHT * min(lines, _MOST_LINES))
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(rows), len(headings) - 1)

    def add_notes(self, name: str, rows: Sequence[Sequence[str]]) -> None:
        sheet = self._book.add_worksheet(name)
        sheet.set_column(0, 0, 24)
        sheet.set_column(1, 1, 110)
        self._write(sheet, rows, first=0)

    def add_lists(self) -> None:
        if self._lists:
            sheet = self._book.add_worksheet(LISTS_SHEET)
            sheet.hide()
            for column, choices in enumerate(self._lists):
                for row, choice in enumerate(choices):
                    sheet.write_string(row, column, choice)

    def _source(self, choices: Sequence[str]) -> list[str] | str:
        """Excel takes a short list as it is; a long one must stand in a sheet."""
        if len(",".join(choices)) < 255 and not any(set(choice) & set(',"=') for choice in choices):
            return list(choices)
        if tuple(choices) not in self._lists:
            self._lists.append(tuple(choices))
        letters = column_letters(self._lists.index(tuple(choices)))
        return f"='{LISTS_SHEET}'!${letters}$1:${letters}${len(choices)}"

    def _write(self, sheet: Any, rows: Sequence[Sequence[Value | None]], first: int) -> None:
        for number, row in enumerate(rows, first):
            for column, value in enumerate(row):
                if isinstance(value, float):
                    sheet.write_number(number, column, float(exported_text(value)), self._number)
                elif value:
                    _write_text(sheet, number, column, exported_text(value), self._text)


def _lines(value: Value | None, width: int) -> int:
    return sum(len(line) // (width - 1) + 1 for line in value.split("\n")) if isinstance(value, str) else 1


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for ready-made XML
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


@contextmanager
def editable_workbook(path: Path) -> Iterator[EditableWorkbook]:
    with writing(path) as file, xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        workbook = EditableWorkbook(book)
        yield workbook
        workbook.add_lists()


def choices_of(field: Field, matrix: Matrix) -> Sequence[str]:
    if field.type in ("severity", "frequency"):
        return [f"{rank.code} - {rank.name}" for rank in matrix.scale(field.type)]
    return sorted(OUTCOMES, reverse=True) if field.type == "outcome" else field.choices
