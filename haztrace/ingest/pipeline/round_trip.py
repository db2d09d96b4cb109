"""Taking back an exported workbook. Only what was edited in it changes the log."""

from collections.abc import Sequence
from functools import partial

from haztrace.errors import command, in_terminal
from haztrace.graph_schema.kinds import KINDS, PLACEHOLDER, kind_named
from haztrace.graph_schema.text import parse_name
from haztrace.ingest.batch import Batch, Draft
from haztrace.ingest.exported_state import ExportedState, was_exported_from
from haztrace.ingest.files.export_marker import TOO_LONG, WITH_NAMES, WITHOUT_NAMES, Origin
from haztrace.ingest.pipeline.edited_items import EditedItems
from haztrace.ingest.tables.headings import ITEMS, LINKS
from haztrace.ingest.tables.plain_tables import read_items, read_links
from haztrace.ingest.tables.table import Table
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.library import nodes_of_kind


def take_exported_tables(origin: Origin, tables: Sequence[Table], batch: Batch) -> list[Table]:
    """Returns the tables that were added to the workbook, which are read like any other."""
    own = [table for table in tables if table.shape in (ITEMS, LINKS)]
    batch.tables |= {table.sheet.at(): table.shape for table in own}
    batch.partial |= {table.sheet.at() for table in own}
    batch.own_steps.append(partial(_read, origin, own, batch))
    return [table for table in tables if table.shape not in (ITEMS, LINKS)]


def _read(origin: Origin, tables: Sequence[Table], batch: Batch, transaction: Transaction) -> None:
    if not was_exported_from(transaction, origin.entry, origin.head):
        _read_as_plain_tables(origin, tables, batch, transaction)
        return
    state = ExportedState(transaction, origin.entry, has_names=origin.states(WITH_NAMES))
    for table in tables:
        if table.shape == ITEMS:
            EditedItems(table, batch, state).read()
    for table in tables:
        if table.shape == LINKS:
            _read_links(table, batch, state)
        elif table.sheet.name in KINDS and table.sheet.name != "TestRun":  # runs are history
            missing = [
                node.id for node in nodes_of_kind(transaction.graph, table.sheet.name) if node.id not in batch.items
            ]
            state.load(missing)
            batch.deleted_items |= {item: table.sheet.at() for item in missing if state.had_row(item)}


def _read_as_plain_tables(origin: Origin, tables: Sequence[Table], batch: Batch, transaction: Transaction) -> None:
    if transaction.head.seq:
        batch.warn(origin.sheet.at(), "it was exported from another log, so every cell counts, edited or not.")
    if origin.states(WITHOUT_NAMES):
        remedy = "To bring them too, export it with " + in_terminal("--names.", "names.")
        batch.warn(origin.sheet.at(), "it was exported without its trainees and training records. " + remedy)
    for item, kind, source in origin.placeholders():
        with batch.noting(source):
            batch.citations.append(Draft(parse_name(item, "id"), kind_named(kind).name, {PLACEHOLDER: "yes"}, source))
    for table in tables:
        read = read_items if table.shape == ITEMS else read_links
        read(table, batch)
        for row in table.body:
            if TOO_LONG in table.sheet.rows[row]:
                batch.problem(
                    table.sheet.at(row), "a text was too long to export. Move the log with " + command("backup") + "."
                )


def _read_links(table: Table, batch: Batch, state: ExportedState) -> None:
    """Only links that were added stay in the batch."""
    earlier = set(batch.links)
    read_links(table, batch)
    listed = [link for link in batch.links if link not in earlier]
    live = set(kept_graph(state.transaction).edges)
    missing = live - batch.links.keys()
    state.load({item for link in (*missing, *(set(listed) - live)) for item in (link.start, link.end)})
    batch.deleted_links |= {link: table.sheet.at() for link in sorted(missing) if state.had_link(link)}
    for link in listed:
        if link in live or state.had_link(link):
            source = batch.links.pop(link)
            if link not in live:
                batch.warn(source, f"the link {link} has been taken out of use since the export, and stays so.")
