"""Legends and pick lists beside a worksheet. Read as its columns, they would pass for residual ranks."""

from itertools import groupby

from haztrace.ingest.tables.table import Table

_ENTRIES = range(3, 13)  # of a scale


def side_list_columns(table: Table, terms: list[str]) -> list[int]:
    """They stand beyond an empty column, and repeat one of the table's headings."""
    if all(table.headings[table.first_column :]):
        return []
    used = groupby(range(len(terms)), lambda column: bool(table.headings[column] or table.filled_cells(column)))
    blocks = [list(columns) for is_used, columns in used if is_used]
    main = max(blocks, key=lambda block: sum(bool(terms[column]) for column in block))
    own_terms = {terms[column] for column in main} - {""}
    length = _length(table, main)
    return [
        column
        for block in blocks
        if block is not main and _length(table, block) != length and _is_a_list(table, block)
        if any(terms[column] in own_terms for column in block)
        for column in block
    ]


def _length(table: Table, block: list[int]) -> int:
    return max(len(table.filled_cells(column)) for column in block)


def _is_a_list(table: Table, block: list[int]) -> bool:
    """Each column has a few entries, all different, with no gap among them."""
    for column in block:
        entries = table.filled_cells(column)
        top = [table.sheet.cell(row, column) for row in table.body[: len(entries)]]
        if len(set(entries)) < len(entries) or top != entries:
            return False
    return _length(table, block) in _ENTRIES
