"""Reading the files of one import into a batch."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from haztrace.errors import InputError
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.text import excerpt
from haztrace.ingest.area_tables import AREA_SHAPES
from haztrace.ingest.batch import Batch, ImportOptions
from haztrace.ingest.exchange.documents import read_documents
from haztrace.ingest.files import read_sheets
from haztrace.ingest.headings import HEADER_SEARCH_ROWS, ITEMS, LINKS, PLAIN_TABLES, RUNS, WORKSHEET, known_headings
from haztrace.ingest.plain_tables import read_items, read_links, read_runs
from haztrace.ingest.sheet import Sheet
from haztrace.ingest.tables import FMEA, Table, find_table
from haztrace.ingest.worksheets import read_worksheet

_READERS: dict[str, Callable[[Table, Batch], None]] = {
    ITEMS: read_items,
    LINKS: read_links,
    RUNS: read_runs,
    WORKSHEET: read_worksheet,
}
_READERS |= {name: shape.read for name, shape in AREA_SHAPES.items()}
_SAMPLE_SHEET = re.compile(r"\s*(examples?|samples?|templates?|legend|instructions?)\s*\d*", re.IGNORECASE)


def read_files(paths: Sequence[Path], matrix: Matrix, options: ImportOptions) -> Batch:
    """The order of the files makes no difference: they are read by name, with plain tables before worksheets."""
    batch = Batch(matrix, options)
    tables: list[Table] = []
    unreadable: list[str] = []
    distinct = {path.resolve(): path for path in paths}.values()
    for path in read_documents(sorted(distinct, key=lambda path: (path.name, path)), batch):
        try:
            tables += _tables_of(read_sheets(path, options.encoding, batch.warnings), batch)
        except InputError as error:
            unreadable += error.problems
    if unreadable:
        raise InputError(*unreadable)
    for table in sorted(tables, key=lambda table: table.shape == WORKSHEET):
        batch.tables[table.sheet.at()] = table.shape
        if any(map(any, table.sheet.rows[table.last_header_row + 1 :])):
            _READERS[table.shape](table, batch)
        else:
            batch.warn(table.sheet.at(), "there are no rows under the headings.")
    return batch


def _tables_of(sheets: list[Sheet], batch: Batch) -> list[Table]:
    wanted = batch.options.sheet
    if wanted is not None and sheets and not sheets[0].is_text:
        chosen = [sheet for sheet in sheets if sheet.name.strip().casefold() == wanted.strip().casefold()]
        if not chosen:
            names = ", ".join(f"'{sheet.name}'" for sheet in sheets)
            raise InputError(f"{sheets[0].file} has no sheet '{wanted}'. Its sheets are {names}.")
        sheets = chosen
    filled = [sheet for sheet in sheets if any(map(any, sheet.rows))]
    if not filled:
        raise InputError(f"{sheets[0].at() if sheets else 'The workbook'} is empty. Check that it was saved.")
    found = [find_table(sheet, batch.options.kind is not None, _area_shape) for sheet in filled]
    tables, skipped = [], []
    for sheet, table in zip(filled, found, strict=True):
        if table is None:
            skipped.append((sheet, _unrecognised(sheet)))
        elif table.shape == FMEA:
            skipped.append((sheet, "it is an FMEA, which haztrace cannot read. Enter its rows as Cause items."))
        elif len(filled) > 1 and (doubt := _doubt(table, [other for other in found if other])):
            skipped.append((sheet, f"{doubt}. To import it, name it with --sheet."))
        else:
            tables.append(table)
            _report_rows_above(table, batch)
    if not tables:
        raise InputError(*(f"{sheet.at()}: {why}" for sheet, why in skipped))
    for sheet, why in skipped:
        batch.warn(sheet.at(), f"skipped: {why}")
    return tables


def _doubt(table: Table, workbook: list[Table]) -> str:
    """Why a table among several may not be meant as data."""
    if table.sheet.hidden:
        return "it is hidden"
    if _SAMPLE_SHEET.fullmatch(table.sheet.name):
        return "its name says that it is not the real table"
    if table.is_bare_list and any(other.shape == WORKSHEET and not other.is_bare_list for other in workbook):
        return "it only lists names, like a pick list"
    return ""


def _report_rows_above(table: Table, batch: Batch) -> None:
    """Titles stand above a header; a row as full as the table's own may be data."""
    width = sum(map(bool, table.headings))
    for row, cells in enumerate(table.sheet.rows[: table.last_header_row]):
        if sum(map(bool, cells)) >= max(3, width * 0.75) and not known_headings(cells):
            batch.warn(table.sheet.at(row), "skipped: it stands above the headings.")


def _unrecognised(sheet: Sheet) -> str:
    likeliest = max(sheet.rows[:HEADER_SEARCH_ROWS], key=lambda row: (known_headings(row), sum(map(bool, row))))
    plain = "; ".join(",".join(headings) for headings in PLAIN_TABLES.values())
    return (
        f"no table is recognised in '{excerpt(', '.join(filter(None, likeliest)), 70)}'. A worksheet needs a "
        f"'Hazard' or 'Failure mode' column; a plain table needs one of these headers: {plain}."
    )


def _area_shape(headings: Sequence[str]) -> str | None:
    return next((name for name, shape in AREA_SHAPES.items() if shape.recognises(headings)), None)
