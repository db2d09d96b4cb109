"""The hazard sheet, for people."""

from rich.table import Table
from rich.text import Text

from haztrace.cli import screen
from haztrace.graph_schema.matrices import Matrix
from haztrace.queries.hazards.sheets import Sheet
from haztrace.reports.document import shown, tone_of
from haztrace.reports.hazards.sheet_layout import sheet_layout
from haztrace.reports.hazards.sheet_parts import Fields, Listing, Value, as_cell
from haztrace.reports.marks import hazard_id

_STYLES = {"bad": "bold red", "warn": "bold yellow", "doubt": "bold magenta", "good": "bold green", "quiet": "dim"}
_LABEL_WIDTH = 30  # the same in every section, so that their values line up
_UNBROKEN_COLUMNS = ("Relation", "Kind", "Evidence", "Date (UTC)")


def print_sheet(sheet: Sheet, matrix: Matrix) -> None:
    """Print every section of the sheet."""
    layout = sheet_layout(sheet, matrix)
    screen.say(screen.text(f"Hazard {hazard_id(sheet.hazard)}", "bold"))
    for section in layout.sections:
        if section.title:
            screen.heading(section.title)
        if isinstance(section, Fields):
            _print_fields(section, matrix)
        else:
            _print_listing(section, matrix)


def _print_fields(fields: Fields, matrix: Matrix) -> None:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(width=_LABEL_WIDTH, overflow="fold")
    grid.add_column(overflow="fold")
    for label, value in fields.rows:
        grid.add_row(screen.text(label), _text(value, matrix))
    screen.console().print(grid)


def _print_listing(listing: Listing, matrix: Matrix) -> None:
    if not listing.rows:
        screen.say(listing.if_empty)
        return
    rows = [[_text(value, matrix) for value in row] for row in listing.rows]
    screen.table(listing.columns, rows, wrap=[name for name in listing.columns if name not in _UNBROKEN_COLUMNS])


def _text(value: Value, matrix: Matrix) -> Text:
    cell = as_cell(matrix, value)
    return screen.text(shown(cell), _STYLES.get(tone_of(cell) or "", ""))
