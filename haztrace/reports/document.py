"""What a report says, in a form that every format can show. All of its text is plain text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal, NamedTuple

from haztrace.errors import InputError
from haztrace.graph_schema.figures import all_figures, three_figures
from haztrace.graph_schema.text import excerpt
from haztrace.reports.drawing.svg import Drawing

LONGEST_HEADING = 250  # characters; a table gives a longer title in full
Tone = Literal["bad", "warn", "doubt", "good", "quiet", "strong"]


class TooLargeForFormat(InputError):
    """Another format can hold the document."""


class Mark(NamedTuple):
    """Text that stands out. The words carry the meaning, so that a print in black and white loses nothing."""

    text: str
    tone: Tone


class Share(float):
    """A fraction, shown as a percentage."""


Cell = str | int | float | Mark | None


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Tone | None = None


@dataclass(frozen=True)
class Facts:
    """Labelled values. In a workbook, those with a `worksheet` become one row of it."""

    pairs: Sequence[tuple[str, Cell]]
    title: str = ""
    worksheet: str = ""


@dataclass(frozen=True)
class Table:
    title: str  # tables with the same title and columns share a worksheet
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    if_empty: str = ""  # without this, an empty table is left out
    is_grid: bool = False  # a matrix: equal columns, centred


@dataclass(frozen=True)
class Figure:
    drawing: Drawing
    caption: str = ""


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence["Block"]
    about: str = ""  # the id of the item that it describes
    new_page: bool = False
    wide: bool = False  # on landscape pages; only for a section at the top

    @property
    def heading(self) -> str:
        return excerpt(self.title, LONGEST_HEADING)


Block = Paragraph | Facts | Table | Figure | Section


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    project: str
    date: datetime
    entry: int
    head: str
    stamp: Facts  # which log it was made from
    notice: str
    sections: Sequence[Section]


def shown(cell: Cell) -> str:
    """Computed numbers have three significant figures."""
    if isinstance(cell, Mark):
        return cell.text
    if isinstance(cell, Share):
        return "<0.1%" if 0 < cell < 0.001 else f"{cell:.1%}"
    if isinstance(cell, float):
        return three_figures(cell)
    return f"{cell:,}" if isinstance(cell, int) else cell or ""


def exact(value: str | float | None) -> str:
    """A value as somebody entered it, with all its figures."""
    return all_figures(value) if isinstance(value, float) else value or ""


def tone_of(cell: Cell) -> Tone | None:
    return cell.tone if isinstance(cell, Mark) else None


def visible(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        is_empty = isinstance(block, Table) and not block.rows and not block.if_empty
        if not is_empty and not (isinstance(block, Facts) and not block.pairs):
            yield block


def caption_of(table: Table, section: Section) -> str:
    return "" if table.title == section.title else table.title


def cell_count(blocks: Sequence[Block]) -> int:
    count = 0
    for block in blocks:
        match block:
            case Section():
                count += cell_count(block.blocks)
            case Table():
                count += len(block.rows) * len(block.columns)
            case Facts():
                count += 2 * len(block.pairs)
    return count
