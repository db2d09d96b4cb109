"""Finding the table in a sheet: its header, its shape and its rows."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from haztrace.graph_schema.text import excerpt, key, one_line
from haztrace.ingest.batch import Batch
from haztrace.ingest.headings import (
    HEADER_SEARCH_ROWS,
    ITEMS,
    PLAIN_TABLES,
    WORKSHEET,
    known_headings,
    rank_of,
    roles_of,
)
from haztrace.ingest.sheet import Sheet, column_letters
from haztrace.platform.changes import Source

FMEA = "FMEA"
_HAZARD_WORDS = ("hazard", "failure")
_SIGNS_OF_A_WORKSHEET = {"function", "cause", "accident", "mitigation", "requirement", "effect"}


class Row(NamedTuple):
    source: Source
    cells: list[str]
    inherited: frozenset[int]  # columns whose cell is merged with the one above
    after_gap: bool


@dataclass
class Table:
    sheet: Sheet
    shape: str
    headings: list[str]
    groups: list[str]  # what stands above each heading in a two-row header
    last_header_row: int

    def filled_cells(self, column: int) -> list[str]:
        below = range(self.last_header_row + 1, len(self.sheet.rows))
        return list(filter(None, (self.sheet.cell(row, column) for row in below)))

    def column_names(self) -> list[str]:
        """A distinct name for every column."""
        seen = Counter[str]()
        names = []
        for column, heading in enumerate(self.headings):
            name = excerpt(heading, 150) or f"column {column_letters(column)}"
            seen[name.casefold()] += 1
            names.append(name if seen[name.casefold()] == 1 else f"{name} ({seen[name.casefold()]})")
        return names

    @property
    def is_bare_list(self) -> bool:
        """Hazards with no ranks and nothing linked to them, as in a workbook's pick lists."""
        return self.shape == WORKSHEET and not _says_more_than_names(self.headings)

    def rows(self, batch: Batch) -> Iterator[Row]:
        """The rows that hold data, with cells that are merged downwards filled in."""
        sheet, width, first = self.sheet, len(self.headings), self.last_header_row + 1
        for (row, column), why in sorted(sheet.unreadable.items()):
            if row >= first:
                batch.problem(sheet.at(row), f"cell {column_letters(column)}{row + 1} {why}.")
        merged_from: dict[int, dict[int, str]] = {}
        for merge in (merge for merge in sheet.merges if merge.top >= first and merge.left < width):
            for row in range(merge.top + 1, min(merge.bottom + 1, len(sheet.rows))):
                merged_from.setdefault(row, {})[merge.left] = sheet.cell(merge.top, merge.left)
        header_lines = [[cell.casefold() for cell in line if cell] for line in (self.headings, sheet.rows[first - 1])]
        after_gap = False
        for number in range(first, len(sheet.rows)):
            cells, source = sheet.rows[number], sheet.at(number)
            filled = [cell.casefold() for cell in cells if cell]
            if not filled:
                after_gap = after_gap or number not in merged_from
                continue
            if filled in header_lines:
                batch.warn(source, "skipped: it repeats the headings.")
            elif any(cells[width:]):
                batch.problem(
                    source, "there are more cells than headings. Put quotes round text that holds the separator."
                )
            else:
                cells = cells[:width] + [""] * (width - len(cells))
                inherited = {column: text for column, text in merged_from.get(number, {}).items() if not cells[column]}
                for column, text in inherited.items():
                    cells[column] = text
                yield Row(source, cells, frozenset(inherited), after_gap)
                after_gap = False


def find_table(sheet: Sheet, kind_given: bool, area_shape: Callable[[Sequence[str]], str | None]) -> Table | None:
    """The first header that is recognised, on one row or on two."""
    for row in range(min(len(sheet.rows), HEADER_SEARCH_ROWS)):
        headings = [one_line(cell) for cell in sheet.rows[row]]
        if any(headings) and not _plain_shape(headings, kind_given) and (shape := area_shape(headings)):
            return Table(sheet, shape, headings, _groups_above(sheet, row), row)
        if not known_headings(sheet.rows[row]):
            continue
        table = Table(sheet, "", headings, _groups_above(sheet, row), row)
        if _plain_shape(headings, kind_given) is None and _has_second_row(sheet, row):
            lower = [one_line(cell) for cell in sheet.rows[row + 1]]
            width = max(len(headings), len(lower))
            headings, lower = (line + [""] * (width - len(line)) for line in (headings, lower))
            joined = [below or above for above, below in zip(headings, lower, strict=True)]
            table = Table(sheet, "", joined, _groups_above(sheet, row + 1), row + 1)
        table.shape = _plain_shape(table.headings, kind_given) or _worksheet_shape(table.headings) or ""
        if table.shape:
            return table
    return None


def _plain_shape(headings: list[str], kind_given: bool) -> str | None:
    names = set(map(key, headings))
    shape = next((shape for shape, needed in PLAIN_TABLES.items() if names.issuperset(needed)), None)
    return shape or (ITEMS if kind_given and names >= {"id", "title"} else None)


def _worksheet_shape(headings: list[str]) -> str | None:
    titles = [key(heading) for heading in headings if "title" in roles_of(heading)]
    roles = {role for heading in headings for role in roles_of(heading)}
    ranks = set(filter(None, map(rank_of, headings)))
    if not titles or "kind" in map(key, headings):
        return None
    if "component" in roles and any("failure" in title for title in titles):
        return FMEA
    names_hazards = any(word in title for title in titles for word in _HAZARD_WORDS)
    has_hazard_ids = any(key(heading).startswith("haz") and "id" in roles_of(heading) for heading in headings)
    if names_hazards:
        return WORKSHEET if "id" in roles or _says_more_than_names(headings) else None
    # A bare 'Title' or 'Description' could head a list of anything that cites hazards.
    return WORKSHEET if {"severity", "frequency"} <= ranks or (has_hazard_ids and "severity" in ranks) else None


def _says_more_than_names(headings: list[str]) -> bool:
    return any(rank_of(heading) or roles_of(heading).keys() & _SIGNS_OF_A_WORKSHEET for heading in headings)


def _has_second_row(sheet: Sheet, row: int) -> bool:
    """Whether the next row goes on with the header: it has headings, some under gaps in this row."""
    if row + 1 >= len(sheet.rows):
        return False
    lower = [cell for cell in sheet.rows[row + 1] if cell]
    fills_gaps = any(cell and not sheet.cell(row, column) for column, cell in enumerate(sheet.rows[row + 1]))
    return fills_gaps and known_headings(lower) >= 2 and sum(map(bool, sheet.rows[row])) >= 2


def _groups_above(sheet: Sheet, row: int) -> list[str]:
    """For each column, the nearest text at or to the left of it in the row above. A lone title is no group."""
    above = sheet.rows[row - 1] if row else []
    groups, current = [], ""
    for column in range(max(len(above), len(sheet.rows[row]))):
        current = sheet.cell(row - 1, column) or current if row else ""
        groups.append(current)
    is_title = sum(map(bool, above)) == 1 and bool(groups[next(at for at, cell in enumerate(sheet.rows[row]) if cell)])
    return [""] * len(groups) if is_title else groups
