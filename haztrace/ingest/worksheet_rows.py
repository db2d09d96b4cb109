"""Gathering a worksheet's rows into hazards: one hazard may take several rows, and groups are named once."""

from dataclasses import dataclass, field

from haztrace.graph_schema.text import excerpt, one_line
from haztrace.ingest.batch import Batch, digest
from haztrace.ingest.mentions import is_ditto, mention
from haztrace.ingest.tables import Row, Table
from haztrace.ingest.worksheet_layout import GROUPS, LISTS, Layout


@dataclass
class HazardRows:
    id: str
    title: str
    rows: list[Row] = field(default_factory=list)


def gather_hazards(table: Table, layout: Layout, batch: Batch) -> list[HazardRows]:
    hazards: dict[str, HazardRows] = {}
    current: HazardRows | None = None
    previous = [""] * len(table.headings)
    groups: dict[str, str] = {}
    for row in table.rows(batch):
        if _numbers_the_columns(layout, row):
            batch.warn(row.source, "skipped: it only numbers the columns.")
            continue
        for column, cell in enumerate(row.cells):
            row.cells[column] = previous[column] if previous[column] and is_ditto(cell) else cell
        own = [column for column, cell in enumerate(row.cells) if cell and column not in row.inherited]
        _carry_groups(layout, row, groups)
        typed_id, title = (
            one_line(layout.text(row.cells, role)) if set(layout.columns.get(role, ())) & set(own) else ""
            for role in ("id", "title")
        )
        if not title and typed_id and (current is None or typed_id != current.id):
            title = one_line(layout.text(row.cells, "title"))  # merged with the row above, but numbered afresh
        has_id_column = "id" in layout.columns
        if title and (typed_id or len(own) > 1 or not has_id_column or not _is_band(table, row, own[0])):
            if not typed_id and current and title == current.title and _same_place(layout, row, current.rows[-1]):
                item = current.id
            else:
                item = typed_id or f"HAZ.{digest(*_place(layout, row), title)}"
            if has_id_column and not typed_id and item not in hazards:
                batch.warn(
                    row.source, f"the hazard has no number of its own, so its id is {batch.options.prefix}{item}."
                )
            current = hazards.setdefault(item, HazardRows(item, title))
            if current.title.casefold() != title.casefold():
                first = current.rows[0].source.row
                batch.problem(row.source, f"duplicate id {item}: row {first} gives it to another hazard. Renumber one.")
        elif typed_id in hazards:
            current = hazards[typed_id]
        elif not _continues(table, layout, row, own, current, batch):
            continue
        assert current is not None
        current.rows.append(row)
        previous = row.cells
    return list(hazards.values())


def _numbers_the_columns(layout: Layout, row: Row) -> bool:
    is_number = [cell.strip("().").isdecimal() for cell in row.cells]
    return is_number[layout.columns["title"][0]] and sum(is_number) > max(2, sum(map(bool, row.cells)) / 2)


def _carry_groups(layout: Layout, row: Row, groups: dict[str, str]) -> None:
    """A blank function or system is the one above; a new one ends the sub-function or subsystem."""
    for outer, inner in GROUPS:
        if layout.text(row.cells, outer) not in ("", groups.get(outer)):
            groups.pop(inner, None)
        for role in (outer, inner):
            if role in layout.columns:
                groups[role] = row.cells[layout.columns[role][0]] = layout.text(row.cells, role) or groups.get(role, "")


def _place(layout: Layout, row: Row) -> list[str]:
    texts = (mention(layout.text(row.cells, role)).text for pair in GROUPS for role in pair)
    return [text for text in texts if text]


def _same_place(layout: Layout, row: Row, other: Row) -> bool:
    return _place(layout, row) == _place(layout, other)


def _is_band(table: Table, row: Row, column: int) -> bool:
    """A cell merged across the table is a section heading."""
    top = row.source.row - 1
    return any((merge.top, merge.left) == (top, column) and merge.right - column > 2 for merge in table.sheet.merges)


def _continues(
    table: Table, layout: Layout, row: Row, own: list[int], current: HazardRows | None, batch: Batch
) -> bool:
    """Whether a row that names no hazard goes on with the one above. Where it does not, say what became of it."""
    has_id = bool(set(layout.columns.get("id", ())) & set(own))
    names_items = any(column in own for role in LISTS for column in layout.columns.get(role, ()))
    is_merged = layout.columns["title"][0] in row.inherited
    if len(own) == 1 and _is_band(table, row, own[0]):
        names_items = False
    elif current and not has_id:
        follows_on = names_items and not row.after_gap and _same_place(layout, row, current.rows[-1])
        if is_merged or follows_on:
            return True
    if names_items or (has_id and len(own) > 2):
        heading = table.headings[layout.columns["title"][0]]
        batch.problem(row.source, f"the row names no hazard. Fill in '{heading}', or delete the row.")
    else:
        batch.warn(row.source, f"skipped: '{excerpt(' | '.join(row.cells[at] for at in own))}' names no hazard.")
    return False
