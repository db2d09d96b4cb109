"""Parts of a sheet, written as in Excel: A3:H40, or A:C for whole columns."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from haztrace.ingest.files.sheet import Sheet, column_letters, column_number
from haztrace.ingest.sheet_reading import Block

_RANGE = re.compile(r"\$?([A-Z]{1,3})\$?([1-9]\d{0,7})?:\$?([A-Z]{1,3})\$?([1-9]\d{0,7})?")


class CellRange(NamedTuple):
    columns: range  # from zero
    first_row: int  # as Excel counts; 0 where the range does not say
    last_row: int


def parse_range(text: str) -> CellRange | None:
    """None if the text is no range, or runs backwards."""
    found = _RANGE.fullmatch(text.replace(" ", "").upper())
    if not found:
        return None
    columns = range(column_number(found[1]), column_number(found[3]) + 1)
    first_row = int(found[2] or 0)
    last_row = int(found[4] or 0)
    if not columns or 0 < last_row < first_row:
        return None
    return CellRange(columns, first_row, last_row)


def columns_text(columns: range) -> str:
    """'A:C'."""
    return f"{column_letters(columns[0])}:{column_letters(columns[-1])}"


def cropped(sheet: Sheet, columns: range) -> Sheet:
    """The sheet with only these columns filled. Every cell keeps its place."""
    margin = [""] * columns.start
    return replace(
        sheet,
        rows=[margin + row[columns.start : columns.stop] for row in sheet.rows],
        merges=[merge for merge in sheet.merges if merge.left in columns],
        unreadable={cell: why for cell, why in sheet.unreadable.items() if cell[1] in columns},
    )


def side_block(sheet: Sheet, columns: Sequence[int], why: str) -> Block:
    """The filled part of these columns, as a table that is left out."""
    rows = [number for number, row in enumerate(sheet.rows, 1) if any(row[columns[0] : columns[-1] + 1])] or [1]
    return Block("side table", rows[0], rows[-1], column_letters(columns[0]), column_letters(columns[-1]), why)
