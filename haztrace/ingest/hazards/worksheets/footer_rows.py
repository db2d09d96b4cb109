"""Rows among a worksheet's data that only speak about it: footnotes, totals and sign-offs."""

import re

from haztrace.ingest.tables.table import Table

_NOTE = re.compile(r"(?:notes?|nb|n\.b\.|source|hinweis|anmerkung|remarque|nota) ?\d* ?:", re.IGNORECASE)
_SIGN_OFF = re.compile(
    r"(?:(?:prepared|checked|reviewed|approved) by|(?:erstellt|geprüft|freigegeben) von|"
    r"(?:rédigé|vérifié|approuvé) par) ?(?::|$)",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"(?:totals?|summe|gesamt):?", re.IGNORECASE)
_CELLS_OF_A_SIGN_OFF = 4


def is_footer(table: Table, row: int) -> bool:
    """Whether the row is a total, a sign-off or a note. These begin at the table's left edge."""
    cells = table.sheet.rows[row]
    first = next(filter(None, cells[: table.first_column + 1]), "")
    if _TOTAL.fullmatch(first):
        return not any(letter.isalpha() for cell in cells if cell != first for letter in cell)
    filled = sum(map(bool, cells))
    if _SIGN_OFF.match(first):
        return filled <= _CELLS_OF_A_SIGN_OFF
    return filled == 1 and bool(_NOTE.match(first))
