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
    """It begins at the table's left edge."""
    cells = table.sheet.rows[row]
    first = next(filter(None, cells[: table.first_column + 1]), "")
    if _TOTAL.fullmatch(first):
        return not any(letter.isalpha() for cell in cells if cell != first for letter in cell)
    most = _CELLS_OF_A_SIGN_OFF if _SIGN_OFF.match(first) else 1 if _NOTE.match(first) else 0
    return most > 0 and sum(map(bool, cells)) <= most
