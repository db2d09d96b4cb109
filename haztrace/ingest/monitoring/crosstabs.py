"""A table with its periods across the columns, read as one with a row for each."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from haztrace.errors import InputError
from haztrace.ingest.batch import Batch
from haztrace.ingest.monitoring.headings import columns_of, is_sum, measure_of, periods_across
from haztrace.ingest.tables.table import Row, Table


@dataclass
class _UnpivotedTable(Table):
    given: list[Row] = field(default_factory=list)

    def rows(self, batch: Batch) -> Iterator[Row]:
        return iter(self.given)


def unpivot(table: Table, batch: Batch, figures: str) -> Table:
    """`figures` is the heading for what the cells hold. A blank or a dash says nothing of its period."""
    periods = periods_across(table.headings)
    if not periods:
        return table
    sums = [at for at, heading in enumerate(table.headings) if is_sum(heading)]
    for at in sums:
        batch.warn(table.sheet.at(), f"skipped: the column '{table.headings[at]}' is a total.")
    labels = [at for at in range(len(table.headings)) if at not in periods and at not in sums]
    headings = [table.headings[at] for at in labels]
    if figures == "amount" and "unit" not in columns_of(headings):
        figures = _unit_in_the_title(table)
    rows = [
        Row(row.source, [*(row.cells[at] for at in labels), table.headings[at], row.cells[at]], frozenset(), False)
        for row in table.rows(batch)
        for at in periods
        if row.cells[at].strip("-\u2013\u2014")
    ]
    return _UnpivotedTable(
        table.sheet, table.shape, [*headings, "month", figures], [], table.last_header_row, given=rows
    )


def _unit_in_the_title(table: Table) -> str:
    above = (cell for row in table.sheet.rows[: table.last_header_row] for cell in row)
    named = {measure: text for text in (table.sheet.name, *above) if (measure := measure_of(text))}
    if len(named) != 1:
        raise InputError(
            f"{table.sheet.at()}: it does not say what its figures measure. "
            "Add a 'unit' column that holds, say, 'operating hours' or 'train km'."
        )
    return named.popitem()[1]
