"""Applying the user's mapping to the sheets of an import."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.kinds import STATED
from haztrace.graph_schema.text import key, one_line
from haztrace.ingest.files.limits import HEADER_SEARCH_ROWS
from haztrace.ingest.files.sheet import Sheet
from haztrace.ingest.pipeline.area_tables import AREA_SHAPES
from haztrace.ingest.sheet_mapping import IGNORE, KEEP, SKIP, SheetMapping
from haztrace.ingest.tables.headers import likeliest_header, table_at
from haztrace.ingest.tables.headings import PLAIN_TABLES, WORKSHEETS
from haztrace.ingest.tables.table import Table

_NEEDED = PLAIN_TABLES | {name: shape.plain_headings for name, shape in AREA_SHAPES.items()}


def table_names() -> list[str]:
    return [*WORKSHEETS, *_NEEDED, SKIP]


def meanings(table: str) -> list[str]:
    """What a column of such a table can be said to mean. A plain table's column may also be given any heading."""
    from haztrace.ingest.hazards.worksheets.layout import roles_for

    return [*(roles_for(table) if table in WORKSHEETS else _NEEDED.get(table, ())), KEEP, IGNORE]


def mappings_of(sheet: Sheet, mappings: Sequence[SheetMapping], files: Collection[str]) -> list[SheetMapping]:
    """A mapping written for a file that is not being imported serves one with the same headings: its next revision."""
    fitting = [one for one in mappings if one.sheet is None or one.sheet.casefold() == sheet.name.casefold()]
    named = [one for one in fitting if one.file == sheet.file or (one.file is None and one.sheet is not None)]
    if named:
        return named
    others = [one for one in fitting if one.file not in files and _header_row(sheet, one) is not None]
    return [one for one in others if one.file == others[0].file]


def mapped_tables(sheet: Sheet, mappings: Sequence[SheetMapping], recognised: list[Table]) -> list[Table]:
    if not mappings:
        return recognised
    found = (_mapped(sheet, mapping, recognised) for mapping in mappings if mapping.table != SKIP)
    tables = sorted((table for table in found if table), key=lambda table: table.last_header_row)
    for table, following in pairwise(tables):
        table.end = min(table.body.stop, following.last_header_row)
    return tables


def with_mapped_headings(table: Table) -> Table:
    """A table that is read by its headings gets those that the mapping gives."""
    if not table.mapping.columns and not table.mapping.table:
        return table
    headings = _headings(table, table.mapping.columns)
    needed = [name for name in PLAIN_TABLES.get(table.shape, ()) if name not in map(key, headings) and name != "kind"]
    if needed:
        raise InputError(f"{table.sheet.at()}: no column is the '{needed[0]}' of this {table.shape}. Map one to it.")
    ignored = {column for column, name in enumerate(table.column_names()) if table.mapping.columns.get(name) == IGNORE}
    rows = [["" if at in ignored else cell for at, cell in enumerate(row)] for row in table.sheet.rows]
    unreadable = {cell: why for cell, why in table.sheet.unreadable.items() if cell[1] not in ignored}
    merges = [merge for merge in table.sheet.merges if merge.left not in ignored]
    return replace(
        table, headings=headings, sheet=replace(table.sheet, rows=rows, unreadable=unreadable, merges=merges)
    )


def _headings(table: Table, columns: Mapping[str, str]) -> list[str]:
    headings = []
    for heading, name in zip(table.headings, table.column_names(), strict=True):
        meaning = columns.get(name, KEEP)
        if meaning == KEEP:
            headings.append(heading)
        else:
            headings.append("" if meaning == IGNORE else meaning)
    return headings


def _mapped(sheet: Sheet, mapping: SheetMapping, recognised: list[Table]) -> Table | None:
    row = _mapped_header_row(sheet, mapping)
    known = next((table for table in recognised if row in (None, table.last_header_row)), None)
    shape = mapping.table or (known.shape if known else "")
    if not shape and mapping.columns:
        raise InputError(
            f'{sheet.at()}: the mapping does not say what table this is. Add a line such as table = "FMEA".'
        )
    if not shape:
        return None
    table = known or table_at(sheet, likeliest_header(sheet) if row is None else row)
    names = {_plain(name): name for name in table.column_names()}
    for heading, meaning in mapping.columns.items():
        _require_known(table, shape, names.values(), heading, meaning)
    columns = {names[_plain(heading)]: meaning for heading, meaning in mapping.columns.items()}
    if shape in AREA_SHAPES and not AREA_SHAPES[shape].recognises(_headings(table, columns)):
        raise InputError(f"{sheet.at()}: this is no {shape} yet. Map its columns to {', '.join(_NEEDED[shape])}.")
    return replace(table, shape=shape, mapping=replace(mapping, columns=columns))


def _mapped_header_row(sheet: Sheet, mapping: SheetMapping) -> int | None:
    if not mapping.header_row:
        return _header_row(sheet, mapping) if mapping.columns else None
    if mapping.header_row > len(sheet.rows):
        raise InputError(f"{sheet.at()} has no row {mapping.header_row}. Correct header_row in the mapping.")
    return mapping.header_row - 1


def _require_known(table: Table, shape: str, names: Collection[str], heading: str, meaning: str) -> None:
    where = table.sheet.at(table.last_header_row)
    if _plain(heading) not in map(_plain, names):
        hint = did_you_mean(heading, names) or " Correct it, or header_row."
        raise InputError(f"{where}: the mapping names a column '{heading}', but this header has none.{hint}")
    if shape in WORKSHEETS and meaning not in meanings(shape) and not meaning.startswith(STATED):
        hint = did_you_mean(meaning, meanings(shape)) or f" Use one of {', '.join(meanings(shape))}."
        raise InputError(f"{where}: the mapping makes '{heading}' a '{meaning}', which no {shape} has.{hint}")


def _header_row(sheet: Sheet, mapping: SheetMapping) -> int | None:
    """The first row that has every heading of the mapping."""
    wanted = set(map(_plain, mapping.columns))
    rows = [mapping.header_row - 1] if mapping.header_row else range(HEADER_SEARCH_ROWS)
    candidates = (row for row in rows if row < len(sheet.rows) and any(sheet.rows[row]))
    return next((row for row in candidates if wanted <= set(map(_plain, table_at(sheet, row).column_names()))), None)


def _plain(heading: str) -> str:
    return one_line(heading).casefold()
