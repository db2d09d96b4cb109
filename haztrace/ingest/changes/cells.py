"""What the register and the list of changes share in reading their columns."""

import re
from collections.abc import Collection, Mapping, Sequence

from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.text import is_filler, one_line
from haztrace.ingest.batch import Batch
from haztrace.ingest.tables.columns import FieldColumn
from haztrace.ingest.tables.roles import bare
from haztrace.ingest.tables.table import Row, Table


def field_columns(
    table: Table, batch: Batch, kind: str, roles: Mapping[str, int], rows: Sequence[Row], besides: Collection[int] = ()
) -> list[FieldColumn]:
    """A column whose role is a field gives that field, and one with no role is kept under its own name."""
    role_of = {column: role for role, column in roles.items()}
    taken = {bare(table.headings[column]) for column in role_of}
    columns = []
    for column, name in enumerate(table.column_names()):
        if column not in role_of and bare(table.headings[column]) in taken:
            batch.problem(table.sheet.at(table.last_header_row), f"two columns are headed '{name}'. Rename one.")
        elif column not in besides and (column not in role_of or role_of[column] in KINDS[kind].fields):
            own = "number" if bare(name) == "id" else name  # a second id column cannot be a field called id
            columns.append(FieldColumn(batch, kind, role_of.get(column, own), name, column, rows))
    return columns


def cell(row: Row, roles: Mapping[str, int], role: str) -> str:
    text = row.cells[roles[role]] if role in roles else ""
    return "" if is_filler(text) else text


def names_in(text: str, known: Collection[str]) -> list[str]:
    """The names in a cell that lists several. A known name may hold a comma."""
    parts = [text] if one_line(text) in known else re.split(r"[;\n]", text)
    names = (name for part in parts for name in ([part] if one_line(part) in known else part.split(",")))
    return list(dict.fromkeys(word for name in map(one_line, names) for word in _words(name, known)))


def _words(name: str, known: Collection[str]) -> list[str]:
    """Spaces alone separate only names that are all known."""
    words = name.split()
    return words if name not in known and all(word in known for word in words) else [name]
