"""The sheet by which an exported workbook is known again."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from haztrace.graph_schema.values import Value
from haztrace.ingest.files.sheet import Sheet
from haztrace.ingest.files.spreadsheets.cells import cell_text
from haztrace.platform.change_sets import Source

MARKER = "Exported by haztrace"
LISTS_SHEET = "haztrace lists"  # hidden; it feeds long drop-down lists
ENTRY = "Journal entry"
HEAD = "Journal head"
PLACEHOLDER_ROW = "Cited, not imported"
WITH_NAMES = "With names"  # without this row, the items that name people were not exported
WITHOUT_NAMES = "Without names"  # and this row counts them
LONGEST_CELL = 32_767  # Excel's limit
TOO_LONG = "(This text is too long for Excel. It stays as it is in the log.)"


class Origin(NamedTuple):
    """The state of the log that was exported."""

    sheet: Sheet
    entry: int
    head: str

    def placeholders(self) -> Iterator[tuple[str, str, Source]]:
        """The id and kind of each, which the links need in another log."""
        for number, row in enumerate(self.sheet.rows):
            if row[2:] and row[0] == PLACEHOLDER_ROW:
                yield row[1], row[2], self.sheet.at(number)

    def states(self, label: str) -> bool:
        """Whether a row begins with this label."""
        return any(row and row[0] == label for row in self.sheet.rows)


def origin_of(sheets: Sequence[Sheet]) -> Origin | None:
    sheet = next((sheet for sheet in sheets if sheet.cell(0, 0) == MARKER), None)
    if sheet is None:
        return None
    facts = {row[0]: row[1] for row in sheet.rows if row[1:]}
    entry = facts.get(ENTRY, "")
    return Origin(sheet, int(entry) if entry.isdecimal() and len(entry) < 12 else 0, facts.get(HEAD, ""))


def exported_text(value: Value | None) -> str:
    """What a value reads as when its cell comes back untouched."""
    if isinstance(value, float):
        return cell_text(value)
    if value is None:
        return ""
    return TOO_LONG if len(value.encode("utf-16-le")) > 2 * LONGEST_CELL else value
