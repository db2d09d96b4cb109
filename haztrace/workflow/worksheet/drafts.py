"""A draft: the edits that someone has made in the worksheet, and has not yet saved."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from haztrace.errors import InputError
from haztrace.workflow.worksheet.layouts import Layout
from haztrace.workflow.worksheet.rows import Row

MOST_CELLS = 200_000


class RowEdit(NamedTuple):
    """A row whose items have changed. `was` is None for a new row."""

    key: str
    was: Row | None
    now: Row


class CellEdit(NamedTuple):
    """The text that was typed into one column of an item, and the text that its author saw there before."""

    item: str
    name: str
    old: str
    new: str
    other: str = ""  # a different value that another row of the same paste gave it


@dataclass(frozen=True)
class Draft:
    """An item that is not in the log yet goes by a temporary name, which `new` gives with its kind."""

    new: dict[str, str] = field(default_factory=dict)
    rows: list[RowEdit] = field(default_factory=list)
    cells: list[CellEdit] = field(default_factory=list)


class Refusal(NamedTuple):
    """Why a cell cannot be saved. With a `row`, it is about the item's place in that row."""

    item: str
    name: str
    message: str
    row: str = ""
    theirs: str | None = None  # in a clash, what a colleague has saved there


def read_draft(sent: Any, layout: Layout) -> Draft:
    """The draft that a browser sent. One that does not fit the layout is refused."""
    try:
        if max(len(sent["cells"]), len(sent["rows"])) > MOST_CELLS:
            raise InputError(f"The draft has over {MOST_CELLS:,} cells. Undo some of it, or import a file this large.")
        rows = []
        for row in sent["rows"]:
            was = None if row["was"] is None else _row(row["was"], layout)
            rows.append(RowEdit(str(row["key"]), was, _row(row["now"], layout)))
        cells = [CellEdit(*(str(cell.get(name, "")) for name in CellEdit._fields)) for cell in sent["cells"]]
        new = {str(item): layout.parts[part].kinds[0] for item, part in sent["new"]}
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InputError("This draft does not fit the worksheet. Copy what you typed, then discard it.") from None
    return Draft(new, rows, cells)


def _row(items: Any, layout: Layout) -> Row:
    if len(items) != len(layout.parts):
        raise ValueError("not a row of this layout")
    return tuple(map(str, items))
