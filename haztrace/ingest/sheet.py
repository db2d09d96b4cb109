"""A grid of text, whatever file it came from, and the limits on its size."""

from dataclasses import dataclass, field
from typing import NamedTuple

from haztrace.platform.changes import Source

MAX_FILE_BYTES = 200 * 2**20
MAX_EXPANDED_BYTES = 500 * 2**20
MAX_COLUMNS = 1000
MAX_CELLS = 20_000_000

Cell = tuple[int, int]  # row and column, from zero


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    file: str
    name: str  # empty for a text file
    rows: list[list[str]]
    merges: list[Merge] = field(default_factory=list)
    unreadable: dict[Cell, str] = field(default_factory=dict)  # cells that look empty but are not, and why
    hidden: bool = False

    @property
    def is_text(self) -> bool:
        return not self.name

    def at(self, row: int | None = None) -> Source:
        return Source(self.file, self.name, 0 if row is None else row + 1)

    def cell(self, row: int, column: int) -> str:
        return self.rows[row][column] if row < len(self.rows) and column < len(self.rows[row]) else ""


def column_letters(column: int) -> str:
    higher, letter = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + letter)


def column_number(letters: str) -> int:
    return (column_number(letters[:-1]) + 1) * 26 + ord(letters[-1]) - ord("A") if letters else -1
