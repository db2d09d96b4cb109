"""Taking back a ReqIF file that this log exported. Only what was edited in it changes the log."""

import re

from haztrace.errors import option
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt
from haztrace.ingest.batch import Batch, Draft
from haztrace.ingest.exported_state import ExportedState, was_exported_from
from haztrace.ingest.provenance import describe
from haztrace.platform.change_sets import Source
from haztrace.platform.journal import Head
from haztrace.platform.store import Transaction
from haztrace.queries.library import nodes_of_kind
from haztrace.workflow.field_rules import differences

_HEADER = re.compile(r"haztrace-entry-([0-9]{1,11})-(\w+)")


def header_identifier(head: Head) -> str:
    return f"haztrace-entry-{head.seq}-{head.hash}"


def exported_entry(header: str, transaction: Transaction) -> int | None:
    """The entry of this log that a file with this header was exported at, if it was."""
    match = _HEADER.fullmatch(header)
    return int(match[1]) if match and was_exported_from(transaction, int(match[1]), match[2]) else None


def spare_newer_work(file: Source, header: str, batch: Batch, transaction: Transaction) -> None:
    """Narrows what the file has put in the batch, if its header names a state of this log."""
    entry = exported_entry(header, transaction)
    if entry is None:
        return
    state = ExportedState(transaction, entry)
    drafts = [draft for draft in batch.items.values() if draft.source.file == file.file]
    kinds = {draft.kind for draft in drafts}
    nodes = {node.id: node for kind in sorted(kinds) for node in nodes_of_kind(transaction.graph, kind)}
    state.load({*nodes, *(draft.id for draft in batch.citations)})
    for draft in drafts:
        if draft.id in nodes:
            _keep_edits_only(draft, nodes[draft.id], state, batch)
    batch.partial.add(file)
    batch.deleted_items |= {item: file for item in nodes if item not in batch.items and state.had_row(item)}
    _keep_new_links_only(file, nodes.keys() & {draft.id for draft in drafts}, state, batch)


def _keep_edits_only(draft: Draft, node: Node, state: ExportedState, batch: Batch) -> None:
    names = {name.casefold(): name for name in draft.values}
    for name, (_, value) in differences(node, draft.values).items():
        batch.edits.add((node.id, name.casefold()))
        exported = state.value(node.id, name)
        later = state.last_write(node.id, name)
        if later is None or later.value == exported:
            continue
        edit = f"{name} of {node.id} was set to '{_shown(later.value)}' by {describe(later.record)}"
        if value == exported:
            del draft.values[names[name.casefold()]]
            batch.warn(draft.source, f"{edit}. That is kept, since the file has the value that was exported.")
        elif not batch.options.overwrite:
            batch.problem(
                draft.source,
                f"conflict: since the export, {edit}, and the file says '{_shown(value)}'. "
                "Make them agree, or add " + option("overwrite") + ".",
            )


def _keep_new_links_only(file: Source, items: set[str], state: ExportedState, batch: Batch) -> None:
    edges = state.transaction.graph.edges_from(items)
    for link, source in list(batch.unlinks.items()):
        if source.file == file.file and not state.had_link(link):
            del batch.unlinks[link]
    for link in edges:
        if link.end in items and link not in batch.links and state.had_link(link) and not LINK_TYPES[link.type].managed:
            batch.deleted_links[link] = file
    for link, source in list(batch.links.items()):
        if source.file == file.file and link.start in items and link not in edges and state.had_link(link):
            del batch.links[link]
            batch.warn(source, f"the link {link} has been removed since the export, and stays so.")


def _shown(value: object) -> str:
    return excerpt(str(value or ""))
