"""Rows among a worksheet's data that only speak about it: footnotes and sign-offs."""

import re

from haztrace.ingest.tables import Table

_NOTE = re.compile(r"(?:notes?|nb|n\.b\.|source|hinweis|anmerkung|remarque|nota) ?\d* ?:", re.IGNORECASE)
_SIGN_OFF = re.compile(
    r"(?:(?:prepared|checked|reviewed|approved) by|(?:erstellt|geprüft|freigegeben) von|"
    r"(?:rédigé|vérifié|approuvé) par) ?(?::|$)",
    re.IGNORECASE,
)
_CELLS_OF_A_SIGN_OFF = 4


def is_aside(table: Table, row: int) -> bool:
    """It begins at the table's left edge."""
    filled = {column: cell for column, cell in enumerate(table.sheet.rows[row]) if cell}
    if not 0 < len(filled) <= _CELLS_OF_A_SIGN_OFF or (column := min(filled)) > table.first_column:
        return False
    return bool(_SIGN_OFF.match(filled[column]) or (len(filled) == 1 and _NOTE.match(filled[column])))
