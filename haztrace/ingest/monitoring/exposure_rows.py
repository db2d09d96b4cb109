"""Reading the rows of an exposure table."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from haztrace.analysis.monitoring.periods import Period
from haztrace.analysis.monitoring.totals import means_all
from haztrace.errors import InputError
from haztrace.graph_schema.areas.monitoring import FACETS, UNITS
from haztrace.graph_schema.kinds import KINDS, STATED
from haztrace.graph_schema.text import excerpt, is_filler, key, one_line
from haztrace.graph_schema.values import Value
from haztrace.ingest.batch import Batch
from haztrace.ingest.monitoring.amounts import Amounts
from haztrace.ingest.monitoring.headings import Measure, columns_of, measure_of
from haztrace.ingest.monitoring.period_cells import PeriodCells, is_total, says_total
from haztrace.ingest.tables.columns import FieldColumn, read_fields
from haztrace.ingest.tables.table import Row, Table
from haztrace.platform.change_sets import Source


class ExposureRow(NamedTuple):
    period: Period  # with no id yet, and the system as the row names it
    others: dict[str, Value | None]
    source: Source


def read_exposure_rows(table: Table, batch: Batch) -> Iterator[ExposureRow]:
    batch.partial.add(table.sheet.at())
    return _Reader(table, batch).rows()


class _Reader:
    def __init__(self, table: Table, batch: Batch) -> None:
        self._batch = batch
        self._names = table.column_names()
        self._rows = list(table.rows(batch))
        self._columns = columns = columns_of(table.headings)
        self._periods = PeriodCells(batch, columns, self._rows)
        self._measures: dict[int, Measure | None] = {
            at: measure for at, heading in enumerate(table.headings) if (measure := measure_of(heading))
        } or {columns["amount"]: None}
        texts = (row.cells[at] for row in self._rows for at in self._measures)
        self._amounts = Amounts(texts, in_workbook=not table.sheet.is_text)
        self._labels = [columns[role] for role in ("system", "subsystem", *FACETS) if role in columns]
        used = {*self._labels, *self._periods.columns, *self._measures}
        used |= {columns["unit"]} if None in self._measures.values() else set()
        taken = KINDS["Exposure"].fields.keys() - {"title", "description", "owner", "comment"}
        self._others = [
            FieldColumn(batch, "Exposure", STATED + key(name) if key(name) in taken else name, name, at, self._rows)
            for at, name in enumerate(self._names)
            if at not in used
        ]
        self._sum = self._group_start = 0.0  # of the first measure

    def rows(self) -> Iterator[ExposureRow]:
        for row in self._rows:
            self._batch.options.progress(f"Reading {row.source}")
            with self._batch.noting(row.source):
                if self._is_total(row):
                    self._batch.warn(row.source, "skipped: it is a total, which would count the same exposure twice.")
                    self._group_start = self._sum
                else:
                    yield from self._read(row)

    def _is_total(self, row: Row) -> bool:
        """By its label or, in a row without a period, by its sum."""
        dates = [row.cells[at] for at in self._periods.columns]
        labels = (row.cells[at] for at in (0, *self._labels))
        if is_total(labels, dates) or says_total(self._cell(row, name) for name in FACETS):
            return True
        column = next(iter(self._measures))
        if any(dates) or is_filler(row.cells[column]):
            return False
        amount = self._amount(row, column)
        return any(math.isclose(amount, self._sum - start, rel_tol=1e-6) for start in (0, self._group_start))

    def _read(self, row: Row) -> Iterator[ExposureRow]:
        first, last = self._periods.read(row)
        system = self._cell(row, "subsystem") or self._cell(row, "system")
        if not system and ("system" in self._columns or "subsystem" in self._columns):
            raise InputError("the system is empty. Fill it in, or delete the row if it is a total.")
        facets = tuple("" if means_all(text := self._cell(row, name)) else text for name in FACETS)
        amounts = {at: self._amount(row, at) for at in self._measures if not is_filler(row.cells[at])}
        if not amounts:
            self._batch.warn(row.source, "skipped: it gives no exposure.")
        self._sum += amounts.get(next(iter(self._measures)), 0)
        others = read_fields(self._others, row)
        for at, amount in amounts.items():
            unit, scale = self._measures[at] or _unit_named(self._cell(row, "unit"))
            yield ExposureRow(Period("", system, first, last, amount * scale, unit, facets), others, row.source)

    def _amount(self, row: Row, column: int) -> float:
        try:
            return self._amounts.read(row.cells[column])
        except InputError as error:
            raise InputError(f"column '{self._names[column]}': " + error.message) from None

    def _cell(self, row: Row, role: str) -> str:
        return one_line(row.cells[self._columns[role]]) if role in self._columns else ""


def _unit_named(text: str) -> Measure:
    measure = measure_of(text)
    if measure:
        return measure
    raise InputError(f"'{excerpt(text)}' is not a unit of exposure. Use one of {', '.join(UNITS)}.")
