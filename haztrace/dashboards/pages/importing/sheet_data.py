"""A sheet and its reading, as the script that draws it takes them."""

import re
from collections.abc import Sequence
from typing import Any

from haztrace.dashboards.pages.importing.corrections import Entry
from haztrace.graph_schema.phrases import field_label
from haztrace.graph_schema.text import excerpt
from haztrace.ingest.files.sheet import column_letters, column_number
from haztrace.ingest.pipeline.mapping import meanings
from haztrace.ingest.sheet_mapping import IGNORE, KEEP, SKIP
from haztrace.ingest.sheet_reading import SheetReading
from haztrace.platform.change_sets import Source

_MOST_COLUMNS = 120
_MOST_CELLS = 15_000
_WORDING = {KEEP: "Extra field", IGNORE: "Leave out"}


def sheet_data(sheet: SheetReading, at: int, entry: Entry, problems: Sequence[str]) -> dict[str, Any]:
    """`entry` is the mapping of the table at this position. A long sheet gives only the rows at both its ends."""
    width = min(max(map(len, sheet.cells)), _MOST_COLUMNS)
    numbers = list(range(1, len(sheet.cells) + 1))
    half = _MOST_CELLS // width // 2
    if len(numbers) > 2 * half:
        numbers = numbers[:half] + numbers[-half:]
    blocks = []
    for block in sheet.blocks:
        first = column_number(block.first_column) if block.first_column else 0
        last = column_number(block.last_column) if block.last_column else width
        rows = [block.first_row, block.last_row]
        blocks.append({"sort": block.sort, "why": block.why, "rows": rows, "columns": [first, last]})
    return {
        "letters": [column_letters(column) for column in range(width)],
        "rows": [[number, [excerpt(cell, 160) for cell in sheet.cells[number - 1][:width]]] for number in numbers],
        "blocks": blocks,
        "columns": _columns(sheet, at, entry),
        "choices": [[role, role_label(role)] for role in meanings(entry["table"])],
        "problems": _by_row(sheet, problems),
        "isRead": entry["table"] != SKIP and bool(sheet.tables),
    }


def role_label(role: str) -> str:
    """What the page calls a role."""
    return _WORDING.get(role) or field_label(role)


def _columns(sheet: SheetReading, at: int, entry: Entry) -> dict[str, dict[str, str]]:
    """By letter, the column's name in the mapping and its role."""
    if at >= len(sheet.tables) or entry["table"] == SKIP:
        return {}
    table = sheet.tables[at]
    columns = {}
    for column, name in zip(table.columns, table.mapping["columns"], strict=False):  # an STPA sheet has no roles
        role = entry.get("columns", {}).get(name, KEEP)
        columns[column.letter] = {"name": name, "role": role, "label": field_label(role)}
    return columns


def _by_row(sheet: SheetReading, problems: Sequence[str]) -> dict[str, str]:
    place = re.compile(re.escape(str(Source(sheet.file, sheet.sheet, 0))) + r", row (\d+): ")
    found = {}
    for problem in problems:
        match = place.match(problem)
        if match:
            found[match[1]] = problem[match.end() :]
    return found
