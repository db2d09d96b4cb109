"""Each export of a document tends to get a new file name. What it has lost since the last one is still reported."""

from collections import Counter
from collections.abc import Mapping

from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import Value
from haztrace.ingest.batch import Batch
from haztrace.ingest.evidence.reqif.fields import DOCUMENT, IDENTIFIER
from haztrace.ingest.provenance import table_of
from haztrace.platform.change_sets import Source
from haztrace.platform.graph import Graph
from haztrace.queries.library import find_nodes


def note_losses(known: Mapping[str, Node], graph: Graph, batch: Batch) -> None:
    """`known` is what the log has of the import's objects. A file with only a few of a document's objects amends it."""
    given = {table.file for table in batch.tables}
    files = sorted({node.source_file for node in known.values() if IDENTIFIER in node.fields} - given)
    found = find_nodes(graph, "items_from_files", files=files) if files else []
    earlier = [node for node in found if IDENTIFIER in node.fields]
    counts = Counter((_document(node), node.id in known) for node in earlier)
    continued = [node for node in earlier if counts[_document(node), True] > max(counts[_document(node), False], 1)]
    lost = {node.id: table_of(node) for node in continued if node.id not in batch.items}
    batch.deleted_items |= lost
    tables = set(map(table_of, continued))
    items = known.keys() | lost.keys()
    for link, edge in graph.edges_from(items).items() if tables else ():
        if link.end in items and table_of(edge) in tables:
            batch.deleted_links[link] = table_of(edge)  # unless the import gives it again


def _document(node: Node) -> tuple[Source, Value | None]:
    return table_of(node), node.fields.get(DOCUMENT)
