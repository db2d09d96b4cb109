"""A document laid out as worksheets: its prose on the first, and each of its tables on another."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from haztrace.reports.document import Cell, Document, Facts, Figure, Paragraph, Section, Table, visible

FRONT = "Report"
ABOUT = "About"
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\']")
_LONGEST_NAME = 31


@dataclass(eq=False)
class Worksheet:
    name: str
    title: str
    is_grid: bool
    columns: list[str] = field(default_factory=list)
    rows: list[dict[str, Cell]] = field(default_factory=list)

    def include(self, columns: Iterable[str]) -> None:
        """A new column goes after the one that it follows here."""
        at = 0
        for column in columns:
            if column not in self.columns:
                self.columns.insert(at, column)
            at = self.columns.index(column) + 1

    def as_table(self) -> Table:
        rows = [[row.get(column) for column in self.columns] for row in self.rows]
        return Table(self.title, self.columns, rows, is_grid=self.is_grid)


FrontLine = Section | Paragraph | tuple[str, Cell] | Worksheet  # a heading, prose, a fact, or a link to a table


class Layout:
    def __init__(self, document: Document) -> None:
        self.front: list[FrontLine] = [*document.control.facts.pairs, *document.stamp.pairs]
        self.front.append(Paragraph(document.notice, "quiet"))
        self.worksheets: dict[tuple[str, ...], Worksheet] = {}
        for section in document.sections:
            self.front += self._lines(section, "")

    def _lines(self, section: Section, about: str) -> list[FrontLine]:
        """Sections about one item each, such as hazard sheets, fill the same worksheets, a row or more for each."""
        about = section.about or about
        lines: list[FrontLine] = []
        for block in visible(section.blocks, "workbook"):
            match block:
                case Section():
                    lines += self._lines(block, about)
                case Paragraph():
                    lines.append(block)
                case Figure():
                    continue
                case Facts(pairs, title, ""):
                    lines += [*[Paragraph(title, "strong")] * bool(title), *pairs]
                case Facts():
                    lines.append(self._add_facts(block, about))
                case Table(rows=[]):
                    lines += [] if about else [(block.title, block.if_empty)]
                case Table():
                    lines.append(self._add_table(block, about))
        if section.about and all(isinstance(line, Worksheet) for line in lines):
            return lines
        return [section, *_linked_once(lines)] if lines else []

    def _add_facts(self, facts: Facts, about: str) -> Worksheet:
        worksheet = self._worksheet((facts.worksheet,), False)
        if not worksheet.rows or worksheet.rows[-1][ABOUT] != about:
            worksheet.rows.append({ABOUT: about})
        row = worksheet.rows[-1]
        for label, value in facts.pairs:
            while label in row:
                label += " (as entered)"
            row[label] = value
        worksheet.include(row)
        return worksheet

    def _add_table(self, table: Table, about: str) -> Worksheet:
        columns = [ABOUT] * bool(about) + list(table.columns)
        worksheet = self._worksheet((table.title, *columns), table.is_grid)
        worksheet.include(columns)
        worksheet.rows += (dict(zip(columns, [about] * bool(about) + list(row), strict=True)) for row in table.rows)
        return worksheet

    def _worksheet(self, key: tuple[str, ...], is_grid: bool) -> Worksheet:
        if key not in self.worksheets:
            self.worksheets[key] = Worksheet(self._free_name(key[0]), key[0], is_grid)
        return self.worksheets[key]

    def _free_name(self, title: str) -> str:
        taken = {name.lower() for name in (FRONT, "History", *(sheet.name for sheet in self.worksheets.values()))}
        plain = _NOT_IN_A_NAME.sub("", title)
        names = (
            plain[: _LONGEST_NAME - 3].strip() + f" {copy}" if copy > 1 else plain[:_LONGEST_NAME].strip()
            for copy in range(1, len(taken) + 2)
        )
        return next(name for name in names if name.lower() not in taken)


def _linked_once(lines: Iterable[FrontLine]) -> Iterator[FrontLine]:
    """One link to a worksheet under each heading."""
    linked: set[Worksheet] = set()
    for line in lines:
        if isinstance(line, Section):
            linked.clear()
        elif isinstance(line, Worksheet):
            if line in linked:
                continue
            linked.add(line)
        yield line
