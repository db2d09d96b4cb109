"""Telling a revised file from a different one, and what a revision no longer says."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from haztrace.graph_schema.records import Edge, LinkKey, Node
from haztrace.graph_schema.text import excerpt
from haztrace.ingest.batch import Batch, Draft, digest
from haztrace.ingest.headings import LINKS, WORKSHEET
from haztrace.platform.changes import Source
from haztrace.platform.graph import Graph
from haztrace.platform.properties import edge_from
from haztrace.queries.library import cypher, find_nodes
from haztrace.queries.views import natural


def check_reused_ids(batch: Batch, nodes: Mapping[str, Node], edges: Collection[LinkKey]) -> None:
    """Two worksheets may both count 1, 2, 3 or H-01, H-02. Refuse where one would overwrite the other's items."""
    reused = defaultdict(list)
    for draft in batch.items.values():
        node = nodes.get(draft.id)
        if draft.from_worksheet and node and node.kind == draft.kind and not node.is_placeholder:
            reused[draft.source.file, draft.source.sheet].append(draft)
    moved = {link.start for link in batch.links if link.type == "ARISES_IN" and link not in edges}

    def is_the_same(draft: Draft) -> bool:
        same_title = digest(str(draft.values["title"])) == digest(nodes[draft.id].title)
        return same_title and not (draft.numbered and draft.id in moved)

    for table, drafts in reused.items():
        hazards = [draft for draft in drafts if draft.kind == "Hazard"]
        is_renamed_copy = sum(map(is_the_same, hazards)) * 2 > len(hazards)
        for draft in drafts:
            node = nodes[draft.id]
            if not is_renamed_copy and (node.source_file, node.source_sheet) != table and not is_the_same(draft):
                batch.problem(
                    draft.source,
                    f"{draft.kind} {draft.id} is already in the log as '{excerpt(node.title)}', from "
                    f"{node.source_file}. If this is another worksheet, add a --prefix for its ids. "
                    "If it revises that one, add --overwrite.",
                )


def find_absent(graph: Graph, batch: Batch) -> list[str]:
    """Items that these tables gave before and no longer do. Runs are history, and no file owes them a row."""
    mentioned = batch.items.keys() | {draft.id for draft in batch.citations}
    earlier = find_nodes(graph, "items_from_files", files=[source.file for source in batch.tables])
    absent = [node for node in earlier if node.id not in mentioned and node.kind != "TestRun" and _shape(node, batch)]
    return sorted((node.id for node in absent), key=natural)


def warn_of_dropped_links(graph: Graph, batch: Batch, absent: Collection[str]) -> None:
    files = [source.file for source, shape in batch.tables.items() if shape in (LINKS, WORKSHEET)]
    gone = set(absent)
    for edge in sorted(map(edge_from, graph.query(cypher("links_from_files"), files=files) if files else ())):
        link = edge.key
        if link not in batch.links and _shape(edge, batch) and gone.isdisjoint((link.start, link.end)):
            batch.warnings.append(f"{edge.source_file} no longer has the link {link}. It stays until you unlink it.")


def _shape(record: Node | Edge, batch: Batch) -> str | None:
    """The shape of the table that last wrote the record, if that table is in this import."""
    return batch.tables.get(Source(record.source_file, record.source_sheet, 0))
