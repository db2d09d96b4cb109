"""Finding the two tables of a matrix file: the grid, and what each class needs before service."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from haztrace.errors import InputError
from haztrace.graph_schema.text import key, one_line
from haztrace.ingest.files.sheet import Sheet
from haztrace.platform.change_sets import Source

GRID = "grid"
CLASSES = "table of classes"
_HEADINGS = {
    GRID: "a row that starts with 'Frequency' and goes on with the severities",
    CLASSES: "the headings 'Class' and 'Before service'",
}
DEFINITIONS = ("definition", "definitions", "description", "meaning")  # head a column, or begin a row
REMARKS = ("comment", "comments", "note", "notes", "remark", "remarks")  # are not read
_MOST_ROWS = 500


class Line(NamedTuple):
    source: Source
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


def find_tables(sheets: Sequence[Sheet]) -> dict[str, list[Line]]:
    """Each begins with its headings, and runs to the next table or the end of its sheet."""
    tables: dict[str, list[Line]] = {}
    shown = [list(_lines(sheet)) for sheet in sheets if not sheet.hidden]
    every_line = [line for lines in shown for line in lines]
    if all(_table_headed(list(filter(None, line.cells))) != GRID for line in every_line):
        _name_the_corner(every_line)
    for lines in shown:
        current = None
        left = 0
        for source, cells in lines:
            first = next(at for at, cell in enumerate(cells) if cell)
            heading = _table_headed(cells[first:])
            if heading:
                if heading in tables:
                    raise InputError(f"{source}: this is a second {heading}. Keep one matrix in the file.")
                current = tables.setdefault(heading, [])
                left = first
            if current is not None:
                current.append(Line(source, cells[left:]))
                if len(current) > _MOST_ROWS:
                    raise InputError(f"{source}: the table is too long for a risk matrix. Keep only the matrix here.")
    missing = [name for name in _HEADINGS if name not in tables]
    if missing:
        raise InputError(*(f"{sheets[0].file} has no {name}. Give it {_HEADINGS[name]}." for name in missing))
    return tables


def _lines(sheet: Sheet) -> Iterator[Line]:
    for top, left, bottom, right in sheet.merges:
        text = sheet.cell(top, left)
        for row in sheet.rows[top : bottom + 1]:
            row += [""] * (right + 1 - len(row))
            row[left : right + 1] = [text] * (right + 1 - left)
    for number, row in enumerate(sheet.rows):
        if any(cells := [one_line(cell) for cell in row]):
            yield Line(sheet.at(number), cells)


def _name_the_corner(lines: Sequence[Line]) -> None:
    """A grid's corner may be blank or name both scales, if the words along the top show which scale they are."""
    for line, below in pairwise(lines):
        corner = next(at for at, cell in enumerate(below.cells) if cell)
        is_vague = not line.cell(corner) or {"severity", "frequency"} <= set(key(line.cell(corner)).split("_"))
        if is_vague and any("catastrophic" in key(cell) for cell in line.cells[corner + 1 :]):
            line.cells[corner] = "Frequency"
            return


def _table_headed(cells: Sequence[str]) -> str | None:
    words = [key(cell) for cell in cells]
    if words[0] in ("class", "risk_class") and "before_service" in words:
        return CLASSES
    is_grid = words[0].partition("_")[0] in ("frequency", "likelihood") and len(set(filter(None, words))) > 2
    return GRID if is_grid else None
