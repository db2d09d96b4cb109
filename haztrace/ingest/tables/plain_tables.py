"""The plain items, links and test-run tables."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from pathlib import PurePath

from haztrace.errors import field_name
from haztrace.graph_schema.kinds import KINDS, kind_named, kind_spelled
from haztrace.graph_schema.links import link_type_named
from haztrace.graph_schema.text import key, parse_name
from haztrace.ingest.batch import Batch, Draft, digest
from haztrace.ingest.tables.columns import FieldColumn, read_fields
from haztrace.ingest.tables.table import Row, Table
from haztrace.platform.change_sets import Source

_ID_SEPARATOR = re.compile(r"[;,\n]")


def read_items(table: Table, batch: Batch) -> None:
    columns = plain_columns(table, batch)
    usual_kind = batch.options.kind or _kind_in_name(table)
    rows_by_kind = defaultdict(list)
    for row in table.rows(batch):
        with batch.noting(row.source):
            typed = row.cells[columns["kind"]] if "kind" in columns else ""
            rows_by_kind[kind_named(parse_name(typed or usual_kind, "kind")).name].append(row)
    for kind, rows in rows_by_kind.items():
        fields = _field_columns(table, batch, kind, rows, besides=("id", "kind", *_link_headings(kind)))
        for row in rows:
            with batch.noting(row.source):
                draft = Draft(parse_name(row.cells[columns["id"]], "id"), kind, read_fields(fields, row), row.source)
                if draft.values.get("title", "") is None:
                    del draft.values["title"]
                    batch.warn(row.source, f"the title of {draft.id} is empty.")
                batch.add(draft)
                _link_row(draft.id, kind, row, columns, batch)
        for field in fields:
            field.report()
            if kind == "Test" and field.is_used:
                warn_of_interval(kind, field.field.name, table.sheet.at(), batch)


def warn_of_interval(kind: str, name: str, table: Source, batch: Batch) -> None:
    if kind == "Test" and name not in KINDS[kind].fields and ("interval" in key(name) or key(name) == "frequency"):
        batch.warn(table, f"'{name}' is kept as text. Only " + field_name("interval_days") + " makes a test fall due.")


def read_links(table: Table, batch: Batch) -> None:
    columns = plain_columns(table, batch)
    rows = list(table.rows(batch))
    for row in rows:
        with batch.noting(row.source):
            start = parse_name(row.cells[columns["from"]], "'from' cell")
            link_type = parse_name(row.cells[columns["type"]], "'type' cell")
            end = parse_name(row.cells[columns["to"]], "'to' cell")
            batch.link(start, link_type_named(link_type).name, end, row.source)
    for column, name in enumerate(table.column_names()):
        if key(name) not in ("from", "type", "to") and any(row.cells[column] for row in rows):
            batch.warn(table.sheet.at(), f"column '{name}' is not imported: links have no fields.")


def read_runs(table: Table, batch: Batch) -> None:
    """A run with no id is named by what it says, so that importing it again adds nothing."""
    columns = plain_columns(table, batch)
    rows = list(table.rows(batch))
    fields = _field_columns(table, batch, "TestRun", rows, besides=("id", *_link_headings("TestRun")))
    identifying = sorted((column.field.name for column in fields if column.field.meaningful), key=str.casefold)
    for row in rows:
        problems = len(batch.problems)
        with batch.noting(row.source):
            test = parse_name(row.cells[columns["test"]], "test")
            own_id = row.cells[columns["id"]] if "id" in columns else ""
            ran_on = row.cells[columns["ran_on"]] if "ran_on" in columns else ""
            values = read_fields(fields, row)
            if len(batch.problems) > problems:
                continue
            outcome = parse_name(str(values["outcome"] or ""), "outcome")
            date = parse_name(str(values["date"] or ""), "date")
            details = [f"{name.casefold()}={values[name]}" for name in identifying if values[name] is not None]
            run = parse_name(own_id, "id") if own_id else run_id(test, date, ran_on, details)
            values["title"] = values.get("title") or run_title(test, date, outcome)
            for name, text in batch.options.run_details.items():
                values[name] = values.get(name) or text
            if not own_id and run in batch.items:
                batch.warn(row.source, f"counted once: it is the same run as {batch.items[run].source}.")
                continue
            batch.add(Draft(run, "TestRun", values, row.source))
            _link_row(run, "TestRun", row, columns, batch)


def run_id(test: str, date: str, ran_on: str, details: Sequence[str]) -> str:
    return f"RUN.{test}.{date[:10]}.{digest(ran_on, *details)}"


def run_title(test: str, date: str, outcome: str) -> str:
    return f"Run of {test} on {date.replace('T', ' ')}: {outcome}"


def _kind_in_name(table: Table) -> str:
    """The kind that the sheet, or a file without sheets, is named after; or nothing."""
    kind = kind_spelled(PurePath(table.sheet.file).stem if table.sheet.is_text else table.sheet.name)
    return kind.name if kind else ""


def _link_headings(kind: str) -> list[str]:
    return [column.heading for column in KINDS[kind].link_columns]


def _link_row(item: str, kind: str, row: Row, columns: dict[str, int], batch: Batch) -> None:
    """A cell may list several ids, except that a run is of one test on one unit."""
    for heading, link_type in KINDS[kind].link_columns:
        cell = row.cells[columns[heading]] if heading in columns else ""
        if not cell:
            continue
        for other in [cell] if kind == "TestRun" else _ID_SEPARATOR.split(cell):
            if other.strip():
                batch.link(item, link_type, parse_name(other, heading), row.source)


def plain_columns(table: Table, batch: Batch, only: Collection[str] = ()) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column, heading in enumerate(table.headings):
        is_wanted = key(heading) in only if only else bool(key(heading))
        if is_wanted and columns.setdefault(key(heading), column) != column:
            batch.problem(table.sheet.at(table.last_header_row), f"two columns are headed '{heading}'. Rename one.")
    return columns


def _field_columns(
    table: Table, batch: Batch, kind: str, rows: Sequence[Row], besides: Collection[str]
) -> list[FieldColumn]:
    return [
        FieldColumn(batch, kind, name, name, column, rows)
        for column, name in enumerate(table.column_names())
        if key(name) not in besides and table.require_short_heading(column, batch)
    ]
