"""What a report says, in a form that every format can show. All of its text is plain text."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, NamedTuple

from haztrace.errors import InputError
from haztrace.graph_schema.figures import all_figures, three_figures
from haztrace.graph_schema.text import excerpt
from haztrace.reports.drawing.svg import Drawing

LONGEST_HEADING = 250  # characters; a table gives a longer title in full
Tone = Literal["bad", "warn", "doubt", "good", "quiet", "strong", "risk0", "risk1", "risk2", "risk3"]
Medium = Literal["pages", "workbook"]  # PDF, Word and HTML are pages
SIGNING_ROLES = ("prepared", "checked", "approved")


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
    only_in: Medium | None = None


@dataclass(frozen=True)
class Table:
    title: str  # tables with the same title and columns share a worksheet
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    if_empty: str = ""  # without this, an empty table is left out
    is_grid: bool = False  # a matrix: equal columns, centred
    only_in: Medium | None = None  # scripts read workbooks, so those keep the columns and names of earlier releases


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


class Picture(NamedTuple):
    png: bytes
    width: float  # in points
    height: float


@dataclass(frozen=True)
class Control:
    """Document control, and the company's style. With the defaults, it is a draft that nobody has signed."""

    number: str = ""
    revision: str = ""
    issued: str = ""  # who issued it and when; empty for a draft
    signed: Mapping[str, str] = field(default_factory=dict)  # by role, who signed and when
    logo: Picture | None = None
    template: bytes | None = None  # for Word, already made safe

    @property
    def status(self) -> str:
        """In a word or two."""
        if not self.issued:
            return "Draft"
        return "Issued" if "approved" in self.signed else "Issued without approval"

    @property
    def running_line(self) -> str:
        """What every page says, so that a loose page can be placed."""
        revision = self.revision and f"revision {self.revision}"
        return ", ".join(filter(None, [self.number, revision, self.status]))

    @property
    def facts(self) -> Facts:
        """The table on the cover."""
        status = Mark("Draft: not issued", "warn")
        if self.issued:
            status = Mark(self.status, "good" if "approved" in self.signed else "warn")
        pairs: list[tuple[str, Cell]] = [
            ("Document number", self.number or Mark("none yet", "quiet")),
            ("Revision", self.revision or Mark("none yet", "quiet")),
            ("Status", status),
        ]
        for role in SIGNING_ROLES:
            pairs.append((f"{role.capitalize()} by", self.signed.get(role) or Mark("not signed", "quiet")))
        if self.issued:
            pairs.append(("Issued by", self.issued))
        return Facts(pairs)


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
    control: Control = field(default_factory=Control)
    head_label: str = "Journal head"
    project_in_the_log: str = ""  # where the cover gives it another name

    @property
    def short_head(self) -> str:
        """For the foot of each page."""
        return f"{self.head_label} {self.head[:16]}"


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


def visible(blocks: Sequence[Block], medium: Medium = "pages") -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Table | Facts) and block.only_in not in (None, medium):
            continue
        is_empty = isinstance(block, Table) and not block.rows and not block.if_empty
        if not is_empty and not (isinstance(block, Facts) and not block.pairs):
            yield block


def caption_of(table: Table, section: Section) -> str:
    return "" if table.title == section.title else table.title


def cell_count(blocks: Sequence[Block]) -> int:
    count = 0
    for block in visible(blocks):
        match block:
            case Section():
                count += cell_count(block.blocks)
            case Table():
                count += len(block.rows) * len(block.columns)
            case Facts():
                count += 2 * len(block.pairs)
    return count
