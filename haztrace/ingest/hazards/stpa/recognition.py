"""Telling an STPA from a worksheet whose rows are to be read across."""

import re

from haztrace.ingest.files.limits import HEADER_SEARCH_ROWS
from haztrace.ingest.files.sheet import Sheet
from haztrace.ingest.hazards.stpa.statements import Statement, find_statements, kind_of
from haztrace.ingest.tables.headers import headerless_table, table_at
from haztrace.ingest.tables.headings import STPA, term_of
from haztrace.ingest.tables.table import Table

_ITS_WORDS = re.compile(r"\b(?:stpa|loss(?:es)?|constraints?|control actions?|ucas?)\b|\bUCA|\bL-?\d", re.IGNORECASE)
_OF_A_WORKSHEET = ("severity", "frequency", "failure_mode", "rpn", "test", "test_id", "outcome")
_OF_A_HAZARD_LOG = ("mitigation", "mitigation_id", "cause")


def stpa_table(sheet: Sheet) -> Table | None:
    """The whole sheet as one table, if it is mostly statements that only an STPA makes."""
    top = sheet.rows[:HEADER_SEARCH_ROWS]
    if not any(map(_ITS_WORDS.search, [sheet.file, sheet.name, *(cell for row in top for cell in row)])):
        return None
    analysis = find_statements(sheet, range(len(top)))
    statements = analysis.statements
    read = {one.row for one in statements}
    if not any(map(_is_telling, statements)) or len(read) < len({row for row, _ in analysis.unread} - read) / 2:
        return None
    terms = {term_of(cell) for row in top[: min(read)] for cell in row}
    has_hazards = any(one.kind == "Hazard" for one in statements)
    if terms >= {"id", "title"} and any(cell.casefold() == "kind" for cell in top[0]):
        return None
    if not any(one.kind == "Cause" for one in statements) and terms.intersection(_OF_A_WORKSHEET):
        return None
    if has_hazards and terms.intersection((*_OF_A_WORKSHEET, *_OF_A_HAZARD_LOG)):
        return None
    headers = [row for row in analysis.header_rows if row < min(read)]
    table = table_at(sheet, headers[-1]) if headers else headerless_table(sheet, 0)
    table.shape = STPA
    return table


def _is_telling(statement: Statement) -> bool:
    """A loss, an unsafe control action, a hazard that cites a loss, or a constraint that cites a hazard."""
    cited = set(map(kind_of, statement.cited))
    if statement.kind == "Accident":
        return statement.id.startswith(("L", "SL"))
    if statement.kind == "Cause":
        return statement.id.startswith(("UCA", "HCA", "ICA")) or bool(cited & {"Hazard", "Cause"})
    if statement.kind == "Hazard":
        return "Accident" in cited
    return bool(cited & {"Hazard", "Cause"}) and not statement.id.startswith("SR")
