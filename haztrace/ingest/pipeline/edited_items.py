"""The edits in an exported sheet of items: the cells that differ from what was exported."""

from collections import defaultdict

from haztrace.errors import option
from haztrace.graph_schema.kinds import KINDS, STATED, kind_named
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, key, parse_name
from haztrace.graph_schema.values import Value
from haztrace.ingest.batch import Batch, Draft
from haztrace.ingest.exported_state import ExportedState
from haztrace.ingest.files.export_marker import TOO_LONG, exported_text
from haztrace.ingest.provenance import conflict, describe
from haztrace.ingest.tables.columns import FieldColumn, read_fields
from haztrace.ingest.tables.plain_tables import plain_columns
from haztrace.ingest.tables.table import Row, Table
from haztrace.platform.change_sets import Source


class EditedItems:
    def __init__(self, table: Table, batch: Batch, state: ExportedState) -> None:
        self._table = table
        self._batch = batch
        self._state = state
        self._rows = list(table.rows(batch))
        columns = plain_columns(table, batch, only=("id", "kind"))
        self._id = columns["id"]
        self._kind = columns.get("kind")
        names = [heading or name for heading, name in zip(table.headings, table.column_names(), strict=True)]
        self._names = {column: name for column, name in enumerate(names) if key(name) not in ("id", "kind")}
        self._nodes = state.transaction.graph.nodes(row.cells[self._id] for row in self._rows)

    def read(self) -> None:
        differing = {row.source: self._differing(row) for row in self._rows}
        self._state.load(row.cells[self._id] for row in self._rows if differing[row.source])
        by_kind = defaultdict(list)
        for row in self._rows:
            with self._batch.noting(row.source):
                typed = "" if self._kind is None else row.cells[self._kind]
                by_kind[kind_named(parse_name(typed or self._sheets_kind(), "kind")).name].append(row)
        for kind, rows in by_kind.items():
            self._read_kind(kind, rows, differing)

    def _read_kind(self, kind: str, rows: list[Row], differing: dict[Source, list[int]]) -> None:
        edited = {}
        for row in rows:
            edited[row.source] = [at for at in differing[row.source] if self._is_edited(row, at)]
        columns = {}
        for at, name in self._names.items():
            edited_rows = [row for row in rows if at in edited[row.source]]
            columns[at] = FieldColumn(self._batch, kind, name, name, at, edited_rows)
        for row in rows:
            with self._batch.noting(row.source):
                values = read_fields((columns[at] for at in edited[row.source]), row)
                untouched = [self._names[at] for at in differing[row.source] if at not in edited[row.source]]
                self._enter(row, kind, values, untouched)
        for column in columns.values():
            column.report()

    def _sheets_kind(self) -> str:
        return self._table.sheet.name if self._table.sheet.name in KINDS else self._batch.options.kind or ""

    def _differing(self, row: Row) -> list[int]:
        """The columns whose cells differ from the log as it is now."""
        node = self._nodes.get(row.cells[self._id])
        fields = {name.casefold(): value for name, value in node.fields.items()} if node else {}
        return [at for at, name in self._names.items() if row.cells[at] != exported_text(fields.get(name.casefold()))]

    def _is_edited(self, row: Row, column: int) -> bool:
        exported = self._state.value(row.cells[self._id], self._names[column])
        return row.cells[column] not in (exported_text(exported), TOO_LONG)

    def _enter(self, row: Row, kind: str, values: dict[str, Value | None], untouched: list[str]) -> None:
        item = parse_name(row.cells[self._id], "id")
        for scale in (field.name for field in KINDS[kind].fields.values() if field.type in ("severity", "frequency")):
            if values.get(scale) and values.get(STATED + scale) is None:
                values.pop(STATED + scale, None)  # it has a column of its own
        if values.get("title", "") is None:
            del values["title"]
            self._batch.warn(row.source, f"the title of {item} is empty.")
        node = self._nodes.get(item)
        if node:
            for name, value in values.items():
                self._check_edit(row, node, name, value)
            for name in (name for name in untouched if name not in values):
                self._check_untouched(row, item, name, values)
        self._batch.add(Draft(item, kind, values, row.source))

    def _check_edit(self, row: Row, node: Node, name: str, value: Value | None) -> None:
        self._batch.edits.add((node.id, name.casefold()))
        later = self._state.last_write(node.id, name)
        if later is None or later.value in (value, self._state.value(node.id, name)) or self._batch.options.overwrite:
            return
        edit = f"{name} of {node.id} was set to '{excerpt(exported_text(later.value))}' by {describe(later.record)}"
        if later.file == row.source.file and later.record.header.who == self._batch.options.user:
            self._batch.warn(row.source, f"{edit}, and is now changed again.")
        else:
            self._batch.problem(row.source, conflict(edit, exported_text(value)))

    def _check_untouched(self, row: Row, item: str, name: str, values: dict[str, Value | None]) -> None:
        """A cell as it was exported never undoes newer work, unless that came from a file of this very name."""
        later = self._state.last_write(item, name)
        if later is None:
            return
        edit = f"{name} of {item} was set to '{excerpt(exported_text(later.value))}' by {describe(later.record)}"
        if later.file != row.source.file:
            self._batch.warn(row.source, f"{edit}. That edit is kept; the file still has the old value.")
        elif self._batch.options.overwrite:
            values[name] = self._state.value(item, name)
            self._batch.edits.add((item, name.casefold()))
        else:
            self._batch.problem(
                row.source,
                f"conflict: {edit}, but this file has the value that was exported. If it is another copy, rename it "
                "to keep that edit. To undo the edit, add " + option("overwrite") + ".",
            )
