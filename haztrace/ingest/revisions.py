"""Telling a revised file from a different one, and what a revision no longer says."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from haztrace.graph_schema.records import Edge, LinkKey, Node
from haztrace.graph_schema.text import excerpt
from haztrace.ingest.batch import Batch, Draft, digest
from haztrace.ingest.headings import LINKS, WORKSHEET
from haztrace.ingest.provenance import Provenance
from haztrace.platform.changes import Source
from haztrace.platform.graph import Graph
from haztrace.platform.properties import edge_from
from haztrace.queries.library import cypher, find_nodes
from haztrace.queries.views import natural

_ENOUGH_TO_TELL_APART = 3  # hazards; with fewer, a file may well have reworded them all


def check_reused_ids(
    batch: Batch, nodes: Mapping[str, Node], edges: Collection[LinkKey], provenance: Provenance
) -> set[Source]:
    """Two worksheets may both count 1, 2, 3 or H-01, H-02. Refuse where one would overwrite the other's items.

    Returns the tables that these worksheets revise, perhaps under a new name.
    """
    reused = defaultdict(list)
    for draft in batch.items.values():
        node = nodes.get(draft.id)
        if draft.from_worksheet and node and node.kind == draft.kind and not node.is_placeholder:
            reused[draft.source._replace(row=0)].append(draft)
    moved = {link.start for link in batch.links if link.type == "ARISES_IN" and link not in edges}

    def is_the_same(draft: Draft) -> bool:
        same_title = digest(str(draft.values["title"])) == digest(nodes[draft.id].title)
        return same_title and not (draft.numbered and draft.id in moved)

    revised = set()
    for table, drafts in reused.items():
        hazards = [draft for draft in drafts if draft.kind == "Hazard"]
        kept = sum(map(is_the_same, hazards))
        is_namesake = not kept and len(hazards) >= _ENOUGH_TO_TELL_APART
        own = {table}
        if kept * 2 > len(hazards) or batch.options.overwrite:
            own |= {_table_of(nodes[draft.id]) for draft in hazards}
        revised |= own
        for draft in drafts:
            node = nodes[draft.id]
            is_own = _table_of(node) in own or (
                node.source_file != table.file and provenance.has_written(table.file, node.id, "title")
            )
            if (is_namesake or not is_own) and not is_the_same(draft) and not batch.options.overwrite:
                batch.problem(
                    draft.source,
                    f"{draft.kind} {draft.id} is already in the log as '{excerpt(node.title)}', from "
                    f"{node.source_file}. If this worksheet means something else, add a --prefix for its ids. "
                    "If its text should replace that, add --overwrite.",
                )
    return revised


def find_dropped(graph: Graph, batch: Batch, revised: set[Source]) -> list[str]:
    """The items that these tables gave before and no longer do. Dropped links get a warning."""
    linking = revised | {table for table, shape in batch.tables.items() if shape in (LINKS, WORKSHEET)}
    rows = graph.query(cypher("links_from_files"), files=[table.file for table in linking]) if linking else []
    edges = sorted(edge for edge in map(edge_from, rows) if _table_of(edge) in linking)
    tables = {*batch.tables, *map(_table_of, edges)} - batch.partial  # a revised table that made links was a worksheet
    mentioned = batch.items.keys() | {draft.id for draft in batch.citations}
    absent = {
        node.id
        for node in find_nodes(graph, "items_from_files", files=[table.file for table in tables])
        if node.id not in mentioned and _table_of(node) in tables and node.kind != "TestRun"  # runs are history
    }
    for edge in edges:
        link = edge.key
        if link not in batch.links and link not in batch.unlinks and absent.isdisjoint((link.start, link.end)):
            batch.warnings.append(
                f"The link {link}, from {edge.source_file}, is no longer given. It stays until unlinked."
            )
    return sorted(absent, key=natural)


def _table_of(record: Node | Edge) -> Source:
    return Source(record.source_file, record.source_sheet, 0)
