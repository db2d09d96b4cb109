"""Tables that have their headings down the side, and a column for each item. They are refused, with the remedy."""

from dataclasses import replace

from haztrace.graph_schema.text import one_line
from haztrace.ingest.files.limits import HEADER_SEARCH_ROWS
from haztrace.ingest.files.sheet import Sheet, column_letters
from haztrace.ingest.tables.headings import known_headings, term_of
from haztrace.ingest.tables.mentions import are_references
from haztrace.ingest.tables.table import Table

_FEWEST_HEADINGS = 3
_WORDS_OF_A_RANK = 3


def transposed_table(sheet: Sheet) -> Table | None:
    """A table with those headings, no rows and a refusal, or None if the sheet is the usual way round."""
    if len(sheet.rows) > HEADER_SEARCH_ROWS:
        return None
    rows = [row for row in sheet.rows if sum(map(bool, row)) > 2]
    if not rows:
        return None
    left = next(column for column, cell in enumerate(rows[0]) if cell)
    rows = [row[left:] for row in rows if any(row[left : left + 1])]
    labels = [one_line(row[0]) for row in rows]
    terms = set(map(term_of, labels)) - {""}
    if len(terms) < max(_FEWEST_HEADINGS, len(labels) / 2):
        return None
    if any(known_headings(row[1:]) * 2 > sum(map(bool, row[1:])) for row in rows):  # a header, or pairs of fields
        return None
    if not any(map(_tells_items_apart, rows)):
        return None
    table = Table(replace(sheet, rows=[], merges=[]), "", labels, [""] * len(labels), -1, header_height=0)
    table.refusal = (
        f"the headings stand in column {column_letters(left)}, and each item has a column of its own. haztrace needs "
        "a row for each item. In Excel, copy the table, choose Paste Special and Transpose in a new workbook, and "
        "import that."
    )
    return table


def _tells_items_apart(row: list[str]) -> bool:
    """Whether it gives an id or a severity for each item. A glossary has sentences here."""
    term = term_of(row[0])
    values = [cell for cell in row[1:] if cell]
    if term in ("id", "reference", "number") or term.endswith("_id"):
        return all(map(are_references, values))
    return term == "severity" and all(len(value.split()) <= _WORDS_OF_A_RANK for value in values)
