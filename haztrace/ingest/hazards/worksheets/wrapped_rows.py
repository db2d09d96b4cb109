"""Rows that only hold the rest of the texts above them, as in a table that was copied from a PDF."""

from haztrace.ingest.batch import Batch
from haztrace.ingest.hazards.worksheets.layout import RANKS, Layout
from haztrace.ingest.tables.table import Row, Table, row_numbers


def join_wrapped_rows(rows: list[Row], table: Table, layout: Layout, batch: Batch) -> list[Row]:
    """The rows, with each such rest added to the numbered row above it."""
    joined: list[Row] = []
    wrapped = []
    for row in rows:
        if not joined or row.source.row in table.mapping.keep_rows or not _goes_on_from(joined[-1], row, layout):
            joined.append(row)
            continue
        above = joined[-1].cells
        for column, cell in enumerate(row.cells):
            if cell:
                above[column] = (above[column] + (" " if cell[0].islower() else "\n") + cell).strip()
        wrapped.append(row.source.row)
    if wrapped:
        batch.warn(table.sheet.at(), f"the text in {row_numbers(wrapped)} is read as the rest of the row above.")
    return joined


def _goes_on_from(above: Row, row: Row, layout: Layout) -> bool:
    """It has no id and no ranks, and its title begins in the middle of a sentence."""
    title = layout.text(row.cells, "title").partition(" ")[0]
    if not title.islower() or not title.isalpha() or row.after_gap or row.inherited:
        return False
    if any(row.cells[column] for column in layout.columns_of("id", *RANKS)):
        return False
    begun = layout.text(above.cells, "title")
    return bool(layout.text(above.cells, "id")) and begun[:1].isupper() and not begun.endswith(".")
