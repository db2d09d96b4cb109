"""A list of changes. A change takes as many rows as it needs for its targets and edits."""

import re
from functools import partial
from typing import NamedTuple

from haztrace.analysis.changes.edits import Edit, field_meant, spelling, text_of
from haztrace.analysis.changes.statuses import TO_BE_MADE
from haztrace.errors import InputError
from haztrace.graph_schema.areas.changes import CHANGE_TYPES, change_type_in, version_named
from haztrace.graph_schema.kinds import KINDS, STATED, field_named
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, key, one_line, parse_name
from haztrace.graph_schema.values import Value, parse_value
from haztrace.ingest.batch import Batch, Draft
from haztrace.ingest.changes.cells import cell, field_columns, names_in
from haztrace.ingest.changes.headings import CHANGES
from haztrace.ingest.tables.columns import FieldColumn, read_fields
from haztrace.ingest.tables.roles import bare, columns_of
from haztrace.ingest.tables.table import Row, Table
from haztrace.platform.change_sets import Source
from haztrace.platform.store import Transaction
from haztrace.queries.changes.loading import StoredChange, load_changes
from haztrace.workflow.changes.proposing import as_text, edit_operation, proposal_fields, proposal_id

_SIDES = dict.fromkeys(("old", "current", "existing", "previous", "from"), "old")
_SIDES |= dict.fromkeys(("new", "proposed", "to"), "new")


class _ListedEdit(NamedTuple):
    field: str
    old: str  # empty where the file does not say
    new: str


class _Line(NamedTuple):
    change: str
    targets: str
    listed_edits: list[_ListedEdit]
    source: Source


def read_changes(table: Table, batch: Batch) -> None:
    roles = columns_of(table.headings, CHANGES)
    rows = list(table.rows(batch))
    edit_columns = _edit_columns(table, roles)
    used = {column for pair in edit_columns.values() for column in pair.values()}
    used |= {roles["change_type"]} if "change_type" in roles else set()
    fields = field_columns(table, batch, "Change", roles, rows, besides=used)
    changes: dict[str, Draft] = {}
    lines = []
    for row in rows:
        with batch.noting(row.source):
            draft = Draft(
                parse_name(row.cells[roles["id"]], "id"), "Change", _values(row, roles, fields, batch), row.source
            )
            _merge(changes.setdefault(draft.id, draft), draft)
            line = _Line(draft.id, cell(row, roles, "targets"), _listed_edits(row, roles, edit_columns), row.source)
            if line.listed_edits and not line.targets:
                raise InputError("the edit has no target. Give the ids of the items that it is for.")
            lines.append(line)
    for draft in changes.values():
        if draft.values.get("title") is None:
            batch.problem(draft.source, f"{draft.id} has no title. Fill it in.")
        batch.add(draft)
    batch.with_log.append(partial(_enter_targets, batch, lines))


def _values(row: Row, roles: dict[str, int], fields: list[FieldColumn], batch: Batch) -> dict[str, Value | None]:
    """A railway's own types, such as 'Hardware', are no reason to refuse its list."""
    values = read_fields(fields, row)
    typed = cell(row, roles, "change_type")
    if "change_type" in roles:
        known = change_type_in(typed)
        values |= {"change_type": known, f"{STATED}type": None if known else one_line(typed) or None}
        if typed and not known:
            batch.warn(row.source, f"the type '{excerpt(typed)}' is kept, but is none of {', '.join(CHANGE_TYPES)}.")
    return values


def _edit_columns(table: Table, roles: dict[str, int]) -> dict[str, dict[str, int]]:
    """Columns such as 'New version' and 'Old version', by the field that they are about. 'Proposed by' is none."""
    found: dict[str, dict[str, int]] = {}
    plainly_new = set()
    for column, heading in enumerate(table.headings):
        word, _, name = bare(heading).partition("_")
        if word in _SIDES and name and not name.startswith("hazard") and column not in roles.values():
            found.setdefault(name, {})[_SIDES[word]] = column
            plainly_new |= {name} if word == "new" or version_named(name) else set()
    return {name: sides for name, sides in found.items() if "new" in sides and (name in plainly_new or "old" in sides)}


def _listed_edits(row: Row, roles: dict[str, int], edit_columns: dict[str, dict[str, int]]) -> list[_ListedEdit]:
    def text(columns: dict[str, int], role: str) -> str:
        """'No' and 'none' may be values, so only a dash or 'n/a' counts as blank."""
        typed = row.cells[columns[role]] if role in columns else ""
        return "" if key(typed) in ("", "n_a") else typed

    listed_edits = [_ListedEdit(name, text(sides, "old"), text(sides, "new")) for name, sides in edit_columns.items()]
    named = _ListedEdit(*(text(roles, role) for role in _ListedEdit._fields))
    if bool(named.field) != bool(named.new):
        raise InputError("an edit needs both a field and a new value. Fill in the other.")
    return [listed for listed in (*listed_edits, named) if listed.new]


def _merge(first: Draft, later: Draft) -> None:
    for name, value in later.values.items():
        if first.values.get(name) is None:
            first.values[name] = value
        elif value not in (None, first.values[name]):
            raise InputError(f"{first.id} has another {name} in {first.source}. Make the two agree, or blank this one.")


def _enter_targets(batch: Batch, lines: list[_Line], transaction: Transaction) -> None:
    cited = {
        one_line(name)
        for line in lines
        for cut in ("$", "[;\n]", "[,;\n]", r"[,;\s]")
        for name in re.split(cut, line.targets)
    }
    nodes = transaction.graph.nodes(cited | {line.change for line in lines})
    changes = {
        change.id: change for change in load_changes(transaction, (n for n in nodes.values() if n.kind == "Change"))
    }
    for item in cited & batch.items.keys():  # as this import leaves it
        draft = batch.items[item]
        values = {**(nodes[item].fields if item in nodes else {}), **draft.values}
        nodes[item] = Node(item, draft.kind, {name: value for name, value in values.items() if value is not None})
    for line in lines:
        for target in names_in(line.targets, nodes):
            batch.link(line.change, "CHANGES", target, line.source)  # reports an unknown id
            if target in nodes:
                with batch.noting(line.source):
                    _enter_edits(batch, line, nodes[target], changes.get(line.change))


def _enter_edits(batch: Batch, line: _Line, target: Node, change: StoredChange | None) -> None:
    """An edit that is imported again keeps the old value that it was first proposed with."""
    proposals = change.proposals if change else {}
    is_altered = bool(change and target.id not in change.targets)
    edit_operation(target, {})
    for listed in line.listed_edits:
        edit = _edit(batch, target, listed, line.source)
        item = proposal_id(line.change, edit)
        if item in proposals:
            edit = edit._replace(field=proposals[item].field, old=edit.old if listed.old else proposals[item].old)
        is_altered |= proposals.get(item) != edit
        batch.add(Draft(item, "ProposedEdit", proposal_fields(edit), line.source))
        batch.link(item, "EDIT_OF", line.change, line.source)
    if change and is_altered and change.status not in TO_BE_MADE:
        raise InputError(f"{change.id} is {change.status}, but this row would alter it. Enter a new change instead.")
    if change and is_altered and change.steps:
        batch.warn(line.source, f"this alters {change.id}, which must then be assessed and approved again.")


def _edit(batch: Batch, target: Node, listed: _ListedEdit, source: Source) -> Edit:
    kind = KINDS[target.kind]
    field = field_named(kind.name, field_meant(target, listed.field))
    if kind.is_computed(field.name):
        raise InputError(f"the {field.name} of a {kind.name} is kept by haztrace, so no change can set it.")
    name = spelling(target, field.name)
    if name not in kind.fields and name not in target.fields:
        batch.warn(source, f"'{name}' would be a new custom field of {target.id}.")
    old, new = (parse_value(field, text, batch.matrix, batch.options.date_order) for text in (listed.old, listed.new))
    return Edit(target.id, name, text_of(target, name) if old is None else str(old), as_text(new, listed.new))
