"""What the layout of a hazard sheet is made of."""

from collections.abc import Sequence
from dataclasses import dataclass

from haztrace.graph_schema.matrices import Matrix
from haztrace.queries.results import Item
from haztrace.reports import marks
from haztrace.reports.document import Cell, Mark, shown


@dataclass(frozen=True)
class Verdict:
    name: str | None


@dataclass(frozen=True)
class Risk:
    name: str | None  # of its class
    ranks: str  # such as "severity I Catastrophic, frequency B Probable"


@dataclass(frozen=True)
class Points:
    """Messages, as a list with bullets."""

    messages: Sequence[str]


Line = str | Mark | Item | Verdict | Risk | Points
Value = Line | list[Line]  # a list has one line below another
Row = tuple[str, Value]


@dataclass(frozen=True)
class Fields:
    title: str
    rows: list[Row]


@dataclass(frozen=True)
class Listing:
    title: str
    columns: Sequence[str]
    rows: list[list[Value]]
    if_empty: str = ""  # without this, an empty listing is left out


@dataclass(frozen=True)
class Layout:
    """In the order of reading. A page shows `summary` as its heading, and `closing` beside `content`."""

    summary: Fields
    content: list[Fields | Listing]
    closing: list[Fields]
    steps: Listing

    @property
    def sections(self) -> list[Fields | Listing]:
        """All of them from top to bottom, less those that have nothing to say."""
        return without_empty([self.summary, *self.content, *self.closing, self.steps])


def without_empty(sections: Sequence[Fields | Listing]) -> list[Fields | Listing]:
    """Those sections that have something to say."""
    return [section for section in sections if section.rows or (isinstance(section, Listing) and section.if_empty)]


def as_cell(matrix: Matrix, value: Value) -> Cell:
    """A value of the sheet as text, which may have a tone."""
    match value:
        case list():
            texts = [shown(as_cell(matrix, line)) for line in value]
            return "\n".join(text for text in texts if text)
        case Item():
            return marks.titled(value)
        case Verdict(name):
            return marks.judged(name)
        case Risk(name, ranks):
            return marks.risk(matrix, name, f"{name or 'not assessed'}: {ranks}" if ranks else None)
        case Points(messages):
            return marks.bullets(messages)
    return value
