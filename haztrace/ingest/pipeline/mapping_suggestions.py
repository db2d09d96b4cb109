"""The mapping that an import would use, for people to look over and correct."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.text import key
from haztrace.ingest.batch import Batch, ImportOptions
from haztrace.ingest.files.export_marker import origin_of
from haztrace.ingest.files.opening import read_sheets
from haztrace.ingest.files.sheet import Sheet
from haztrace.ingest.hazards.worksheets.columns.roles import find_roles
from haztrace.ingest.pipeline.documents import is_table
from haztrace.ingest.pipeline.mapping import meanings
from haztrace.ingest.pipeline.reading import in_order
from haztrace.ingest.pipeline.selection import select_tables
from haztrace.ingest.sheet_mapping import KEEP, SCALES, SKIP
from haztrace.ingest.tables.headers import likeliest_header, table_at
from haztrace.ingest.tables.headings import ITEMS, TRACE_GRID, WORKSHEETS, known_headings
from haztrace.ingest.tables.mentions import is_nothing
from haztrace.ingest.tables.ranks import RankReader
from haztrace.ingest.tables.table import Table
from haztrace.queries.views import natural

_MOST_VALUES = 30  # more are rates or remarks, not a scale


def suggest_mapping(paths: Sequence[Path], matrix: Matrix, options: ImportOptions) -> list[dict[str, Any]]:
    batch = Batch(matrix, options)
    suggestions: list[dict[str, Any]] = []
    files = list(filter(is_table, in_order(paths)))
    for path in files:
        sheets = read_sheets(path, options.encoding, batch.warnings, known_headings)
        if origin_of(sheets):
            continue
        selection = select_tables(sheets, {file.name for file in files}, batch)
        tables = [*selection.tables, *(_skipped(sheet, batch) for sheet, _ in selection.skipped)]
        tables.sort(key=lambda table: [sheet.name for sheet in sheets].index(table.sheet.name))
        suggestions += (_suggestion(table, batch) for table in tables)
    return suggestions


def _skipped(sheet: Sheet, batch: Batch) -> Table:
    given = batch.mappings.get(sheet.at())
    is_given = given is not None and 0 < given.header_row <= len(sheet.rows)
    table = table_at(sheet, given.header_row - 1 if given and is_given else likeliest_header(sheet))
    table.shape = SKIP
    return table


def _suggestion(table: Table, batch: Batch) -> dict[str, Any]:
    names = table.column_names()
    roles = _roles(table, batch)
    used = [column for column, heading in enumerate(table.headings) if heading or table.filled_cells(column)]
    suggestion: dict[str, Any] = {
        "file": table.sheet.file,
        "sheet": table.sheet.name,
        "table": table.shape,
        "header_row": table.last_header_row + 1,
        "columns": {} if table.shape == TRACE_GRID else {names[column]: roles.get(column, KEEP) for column in used},
    }
    is_ranked = table.shape == ITEMS or WORKSHEETS.get(table.shape) == "Hazard"
    for scale in SCALES:
        columns = [at for at in used if key(roles.get(at) or names[at]).removeprefix("residual_") == scale]
        suggestion[scale] = _unranked(table, columns if is_ranked else [], scale, batch)
    return suggestion | ({"prefix": table.mapping.prefix} if table.mapping.prefix else {})


def _roles(table: Table, batch: Batch) -> dict[int, str]:
    if table.shape in WORKSHEETS:
        return find_roles(table, batch)
    known = meanings(table.shape)
    given = (table.mapping.columns.get(name, key(name) if key(name) in known else "") for name in table.column_names())
    return {column: meaning for column, meaning in enumerate(given) if meaning}


def _unranked(table: Table, columns: list[int], scale: str, batch: Batch) -> dict[str, str]:
    values: set[str] = set()
    for column in columns:
        cells = table.filled_cells(column)
        codes = RankReader(batch.matrix, scale, table.headings[column], cells, {}).codes
        values |= {cell for cell in cells if cell not in codes and not is_nothing(cell)}
    return dict.fromkeys(sorted(values, key=natural)[:_MOST_VALUES], "") | dict(table.mapping.ranks.get(scale, {}))
