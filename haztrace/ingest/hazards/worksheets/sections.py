"""The sections of a worksheet. One begins at a label, or where the headings are repeated."""

import re
from bisect import bisect

from haztrace.graph_schema.text import one_line
from haztrace.ingest.tables.mentions import is_nothing
from haztrace.ingest.tables.table import Table

_NAMES_A_SYSTEM = re.compile(
    r"(?:sub[- ]?system|system(?: element)?(?: type| name)?|teilsystem|(?:sous-)?système) ?:[ :]*(.{1,100})",
    re.IGNORECASE,
)
_CELLS_OF_A_LABEL = 2


class Sections:
    def __init__(self, table: Table) -> None:
        self._table = table
        self.labels = self._label_rows()  # counted from zero
        lone = {row for row in table.body if sum(map(bool, table.sheet.rows[row])) == 1 and self._is_set_off(row)}
        self._starts = sorted(self.labels | table.repeated_headers | table.bands | lone)
        self._systems = {row: self._system_in(row) for row in self.labels}
        first = table.header_rows.start - 1
        if first >= 0 and any(self._systems.values()):  # alone, it is only part of the sheet's title
            self._systems[first] = self._system_in(first)
        self._labelled = sorted(self._systems)

    def number_of(self, row_number: int) -> int:
        """Which section the row is in."""
        return bisect(self._starts, row_number - 1)

    def system_of(self, row_number: int) -> str:
        """The system that the label of the row's section names, as in 'Subsystem: Doors'."""
        at = bisect(self._labelled, row_number - 1)
        return self._systems[self._labelled[at - 1]] if at else ""

    def _label_rows(self) -> set[int]:
        """Those that name a system, and those above a repeated header that look like the row above the first."""
        table = self._table
        first = table.header_rows.start - 1
        pattern = self._filled_columns(first) if first >= 0 else []
        labels = set()
        for row in table.body:
            filled = self._filled_columns(row)
            if not 0 < len(filled) <= _CELLS_OF_A_LABEL or row + 1 in table.mapping.keep_rows:
                continue
            leads_a_header = row + 1 in table.repeated_headers and filled == pattern
            if leads_a_header or (self._system_in(row) and (len(filled) == 1 or self._has_colon(row, filled[0]))):
                labels.add(row)
        return labels

    def _has_colon(self, row: int, column: int) -> bool:
        return self._table.sheet.cell(row, column).endswith(":")

    def _is_set_off(self, row: int) -> bool:
        return not any(self._table.sheet.rows[row - 1]) or bool(self._table.sheet.cell(row, self._table.first_column))

    def _filled_columns(self, row: int) -> list[int]:
        return [column for column, cell in enumerate(self._table.sheet.rows[row]) if cell]

    def _system_in(self, row: int) -> str:
        named = _NAMES_A_SYSTEM.fullmatch(": ".join(one_line(cell) for cell in self._table.sheet.rows[row] if cell))
        return named[1] if named and not is_nothing(named[1]) else ""
