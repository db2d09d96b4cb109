"""A configuration register. A unit's latest row is the unit, and its earlier rows are its history."""

from collections import defaultdict
from dataclasses import replace
from datetime import timedelta

from haztrace.analysis.changes.timeline import configuration_of, day_in
from haztrace.errors import InputError
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, is_filler, one_line, parse_name
from haztrace.ingest.batch import Batch, Draft
from haztrace.ingest.changes.cells import cell, field_columns
from haztrace.ingest.changes.designs import RegisteredUnit, link_designs
from haztrace.ingest.changes.headings import REGISTER
from haztrace.ingest.tables.columns import read_fields
from haztrace.ingest.tables.roles import bare, columns_of
from haztrace.ingest.tables.table import Row, Table
from haztrace.platform import clock
from haztrace.platform.store import Transaction

_STILL_THERE = ("present", "current", "in_service", "ongoing", "to_date")


def read_register(table: Table, batch: Batch) -> None:
    roles = columns_of(table.headings, REGISTER)
    rows = [_without_fillers(row, roles) for row in table.rows(batch)]
    columns = field_columns(table, batch, "ConfigItem", roles, rows)
    if "installed" not in roles and (dates := [heading for heading in table.headings if "date" in bare(heading)]):
        batch.warn(table.sheet.at(), f"'{dates[0]}' is kept as text. Head the installation date 'Installed'.")
    register = _Register.of(batch)
    for row in rows:
        filled = [text for text in row.cells if text]
        if len(filled) < 2:
            batch.warn(row.source, f"skipped: '{excerpt(''.join(filled))}' stands alone, like a heading or a note.")
            continue
        with batch.noting(row.source):
            draft = Draft(_unit_id(row, roles), "ConfigItem", read_fields(columns, row), row.source)
            if draft.values.get("title") is None:
                draft.values.pop("title", None)
            _check_dates(draft)
            register.rows[draft.id].append(
                RegisteredUnit(draft, one_line(cell(row, roles, "component")), cell(row, roles, "parts"))
            )


def _without_fillers(row: Row, roles: dict[str, int]) -> Row:
    cells = list(row.cells)
    for role in roles.keys() & {"installed", "removed", "fitted_in", "serial_number", "predefined_changes"}:
        if is_filler(cells[roles[role]]) or (role == "removed" and bare(cells[roles[role]]) in _STILL_THERE):
            cells[roles[role]] = ""
    return row._replace(cells=cells)


def _unit_id(row: Row, roles: dict[str, int]) -> str:
    """With no id column, a unit is known by its serial number or else by its place."""
    if "id" in roles:
        return parse_name(row.cells[roles["id"]], "id")
    name = parse_name(
        cell(row, roles, "title") or cell(row, roles, "component") or cell(row, roles, "model"), "equipment's name"
    )
    serial = cell(row, roles, "serial_number")
    return parse_name(
        f"{name} {serial}" if serial else f"{name} @ {parse_name(cell(row, roles, 'location'), 'location')}", "id"
    )


def _check_dates(draft: Draft) -> None:
    installed, removed = (day_in(draft.values, name) for name in ("installed", "removed"))
    if installed and removed and removed < installed:
        raise InputError(f"{draft.id} is removed on {removed}, before it is installed on {installed}. Correct a date.")
    if installed and installed > (clock.now() + timedelta(days=1)).date().isoformat():  # it is tomorrow somewhere
        raise InputError(f"{draft.id} is installed on {installed}, in the future. Enter planned work as a change.")


class _Register:
    """The rows of every register in one import, so that a unit's history may stand on another sheet."""

    def __init__(self, batch: Batch) -> None:
        self._batch = batch
        self.rows: dict[str, list[RegisteredUnit]] = defaultdict(list)

    @classmethod
    def of(cls, batch: Batch) -> "_Register":
        if not any(isinstance(step, cls) for step in batch.with_log):
            batch.with_log.insert(0, cls(batch))  # other tables may name these units
        return next(step for step in batch.with_log if isinstance(step, cls))

    def __call__(self, transaction: Transaction) -> None:
        known = transaction.graph.nodes(self.rows)
        units = [self._enter(self._in_order(rows), known.get(unit)) for unit, rows in self.rows.items()]
        link_designs(transaction, self._batch, [unit for unit in units if unit])

    def _in_order(self, rows: list[RegisteredUnit]) -> list[RegisteredUnit]:
        """Oldest first. A row with no date says what is there now."""
        ordered: list[RegisteredUnit] = []
        for row in sorted(rows, key=lambda row: _day(row) or "now"):
            last = ordered[-1] if ordered else None
            if last and _agree(last, row) and _day(row) in (None, _day(last)):
                if last.draft.source[:2] == row.draft.source[:2]:
                    self._batch.warn(row.draft.source, f"counted once: it is the same unit as {last.draft.source}.")
                ordered[-1] = _merged(last, row)
            elif last and _day(last) == _day(row):
                self._batch.problem(
                    row.draft.source,
                    f"duplicate id {row.draft.id}, also in {last.draft.source}. Give each unit its own id, and each "
                    "row of one unit's history its own installation date.",
                )
            else:
                ordered.append(row)
        return ordered

    def _enter(self, rows: list[RegisteredUnit], node: Node | None) -> RegisteredUnit | None:
        batch = self._batch
        latest = rows[-1]
        draft = latest.draft
        if node and _is_behind(draft, node) and not batch.options.overwrite:
            since = node.fields["installed"]
            batch.warn(draft.source, f"kept as history: the log has a later installation of {draft.id}, on {since}.")
            batch.citations.append(draft)
            self._enter_history(rows)
            return None
        titles = [row.draft.values["title"] for row in rows if "title" in row.draft.values]
        if titles or node is None:
            draft.values["title"] = titles[-1] if titles else draft.values.get("model") or latest.component or draft.id
        batch.add(draft)
        self._enter_history(rows[:-1])
        named = [row.component for row in rows if row.component]
        return latest._replace(component=named[-1]) if named else latest

    def _enter_history(self, rows: list[RegisteredUnit]) -> None:
        for row in rows:
            unit = row.draft.id
            day = _day(row)
            source = row.draft.source
            values = {**row.draft.values, "title": f"{unit} from {day}"}
            self._batch.add(Draft(f"{unit}:{day}", "Installation", values, source))
            self._batch.link(f"{unit}:{day}", "INSTALLATION_OF", unit, source)


def _day(row: RegisteredUnit) -> str | None:
    return day_in(row.draft.values, "installed")


def _agree(first: RegisteredUnit, second: RegisteredUnit) -> bool:
    pairs = [(value, second.draft.values.get(name)) for name, value in first.draft.values.items()]
    pairs += [(first.component, second.component), (first.parts, second.parts)]
    return all(one == other for one, other in pairs if one and other)


def _merged(first: RegisteredUnit, second: RegisteredUnit) -> RegisteredUnit:
    values = second.draft.values | {name: value for name, value in first.draft.values.items() if value is not None}
    draft = replace(second.draft, values=first.draft.values | values)
    return RegisteredUnit(draft, first.component or second.component, first.parts or second.parts)


def _is_behind(draft: Draft, node: Node) -> bool:
    """An earlier date for the same configuration is a correction. For another, it is the past."""
    stated = day_in(draft.values, "installed")
    current = day_in(node.fields, "installed")
    is_other = configuration_of({**node.fields, **draft.values}) != configuration_of(node.fields)
    return bool(node.kind == "ConfigItem" and stated and current and stated < current and is_other)
