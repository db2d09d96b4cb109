"""What a revised file no longer says."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import PurePath

from haztrace.graph_schema.kinds import KINDS, PLACEHOLDER
from haztrace.graph_schema.links import LINK_TYPES, links_with
from haztrace.graph_schema.records import Edge, LinkKey, Node
from haztrace.ingest.batch import Batch
from haztrace.ingest.programme.recognition import RECORD_SHAPES
from haztrace.ingest.provenance import table_of
from haztrace.ingest.tables.headings import ITEMS, LINKS, WORKSHEETS
from haztrace.platform.change_sets import Source
from haztrace.platform.properties import edge_from
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher, find_nodes
from haztrace.queries.traversal import Traversal

_LINKING = (LINKS, "ReqIF", "GSN", *WORKSHEETS)
# The links that worksheets make, by which end uses the other.
_SERVING = ("MITIGATES", "IMPLEMENTS", "VERIFIES", "FAILS_AS")  # the end uses the start
_POINTING = (*links_with("placement"), "LEADS_TO", "PERFORMS", "CAUSES")  # the start uses the end


@dataclass
class Absences:
    items: dict[str, Source]  # with the table that gave each
    links: dict[LinkKey, Source]
    their_links: dict[LinkKey, Source]  # of the absent items; they must not come back with a reinstated one


@dataclass
class _Vanished:
    nodes: list[Node]
    renamed: set[Source]  # tables that this import continues under another name
    revised_files: set[str]  # those that still give some of their items


def find_absences(
    transaction: Transaction, batch: Batch, nodes: Mapping[str, Node], edges: Mapping[LinkKey, Edge]
) -> Absences:
    """`nodes` and `edges` are what the log has of the things that the batch gives."""
    vanished = _vanished_items(transaction, batch, nodes)
    linking, made = _earlier_links(transaction, batch, edges, vanished)
    worksheets = {table for table in linking if batch.tables.get(table) in WORKSHEETS} | batch.revised
    quoted = [node for node in vanished.nodes if table_of(node) in worksheets and _is_quoted(node, batch)]
    used = _used_elsewhere(transaction, quoted, linking)
    absent = {node.id: table_of(node) for node in vanished.nodes if node.id not in used} | batch.deleted_items
    dropped = {edge.key: table_of(edge) for edge in made} | batch.deleted_links
    dropped = {link: table for link, table in dropped.items() if _has_vanished(link, batch)}
    theirs = {link: table for link, table in dropped.items() if link.start in absent or link.end in absent}
    return Absences(absent, {link: table for link, table in dropped.items() if link not in theirs}, theirs)


def _vanished_items(transaction: Transaction, batch: Batch, nodes: Mapping[str, Node]) -> _Vanished:
    given = batch.tables.keys() - batch.partial
    mentioned = batch.items.keys() | {draft.id for draft in batch.citations}
    renamed = (batch.revised | _item_sources(batch, nodes)) - batch.tables.keys()
    earlier = find_nodes(transaction.graph, "items_from_files", files=_files(given | renamed)) if given else []
    earlier += _amended_elsewhere(transaction, batch, earlier, mentioned) if earlier else ()
    renamed = _mostly_kept(renamed, ((table_of(node), node.id in mentioned) for node in earlier))
    revised_files = {node.source_file for node in earlier if node.id in mentioned}
    tables = given | renamed | _deleted_sheets(batch, revised_files, earlier)
    gone = [node for node in earlier if node.id not in mentioned and table_of(node) in tables and _can_vanish(node)]
    return _Vanished(gone, renamed, revised_files)


def _earlier_links(
    transaction: Transaction, batch: Batch, edges: Mapping[LinkKey, Edge], vanished: _Vanished
) -> tuple[set[Source], list[Edge]]:
    """The tables whose links this import gives anew, and the links that they made."""
    given = batch.tables.keys() - batch.partial
    linking = {table for table in given if batch.tables[table] in _LINKING} | (vanished.renamed & batch.revised)
    with_link_columns = given & _with_link_columns(batch)
    if with_link_columns:
        linking |= with_link_columns | vanished.renamed
    renamed = _link_sources(batch, edges) - batch.tables.keys()
    workbooks = {table for table in given if table.sheet and table.file in vanished.revised_files}
    files = _files(linking | renamed | workbooks)
    made = sorted(map(edge_from, transaction.graph.query(cypher("links_from_files"), files=files))) if files else []
    linking |= _deleted_sheets(batch, vanished.revised_files, made)
    linking |= _mostly_kept(renamed, ((table_of(edge), edge.key in batch.links) for edge in made))
    return linking, [edge for edge in made if table_of(edge) in linking]


def _with_link_columns(batch: Batch) -> set[Source]:
    """The plain tables of items whose rows also give links."""
    drafts = (draft for draft in batch.items.values() if KINDS[draft.kind].link_columns and draft.kind != "TestRun")
    tables = {draft.source._replace(row=0) for draft in drafts}
    return {table for table in tables if batch.tables.get(table) in (ITEMS, *RECORD_SHAPES)}


def _deleted_sheets(batch: Batch, revised_files: set[str], records: Iterable[Node | Edge]) -> set[Source]:
    """Only of a workbook that still gives some of what it gave, since another may have the same name."""
    tables = {table for table in map(table_of, records) if table.file in revised_files and table.file in batch.sheets}
    return {table for table in tables if table.sheet not in batch.sheets[table.file]}


def _amended_elsewhere(transaction: Transaction, batch: Batch, own: list[Node], mentioned: set[str]) -> list[Node]:
    """Items that another file has edited since, each with the table that first listed it as its source."""
    tables = batch.tables.keys() - batch.partial
    listed = {draft.kind for draft in batch.items.values() if _lists(batch, draft.source, draft.kind)}
    found = find_nodes(
        transaction.graph,
        "tables/amended_elsewhere",
        entries=sorted({node.added_seq for node in own}),
        kinds=sorted(listed | {node.kind for node in own}),
        files=_files(tables),
    )
    nodes = {node.id: node for node in found if node.id not in mentioned}
    given: dict[str, Node] = {}
    for _, operation in transaction.history(nodes) if nodes else ():
        node = nodes.get(operation.item)
        source = operation.source
        if not (node and source and operation.fields) or source.sheet == node.kind:  # as in an exported workbook
            continue
        if PLACEHOLDER in operation.fields and operation.verb == "add" and not node.is_placeholder:
            continue
        if node.id not in given or not _lists(batch, table_of(given[node.id]), node.kind):
            given[node.id] = replace(node, source_file=source.file, source_sheet=source.sheet)
    return list(given.values())


def _lists(batch: Batch, source: Source, kind: str) -> bool:
    """Whether the rows of this table of the import are items of that kind."""
    shape = batch.tables.get(source._replace(row=0), "")
    return shape == ITEMS or shape in RECORD_SHAPES or WORKSHEETS.get(shape) == kind


def _can_vanish(node: Node) -> bool:
    return node.kind != "TestRun" and not KINDS[node.kind].managed


def _has_vanished(link: LinkKey, batch: Batch) -> bool:
    if link in batch.links or link in batch.unlinks:
        return False
    return link.type not in links_with("run") and not LINK_TYPES[link.type].managed  # runs are history


def _item_sources(batch: Batch, nodes: Mapping[str, Node]) -> set[Source]:
    """The tables that a plain table may continue under a new name."""
    pairs = ((draft.source, nodes.get(item)) for item, draft in batch.items.items())
    return _of_same_format(batch, ITEMS, ((source, node) for source, node in pairs if node and not node.is_placeholder))


def _link_sources(batch: Batch, edges: Mapping[LinkKey, Edge]) -> set[Source]:
    pairs = ((source, edges.get(link)) for link, source in batch.links.items())
    return _of_same_format(batch, LINKS, ((source, edge) for source, edge in pairs if edge))


def _of_same_format(batch: Batch, shape: str, pairs: Iterable[tuple[Source, Node | Edge]]) -> set[Source]:
    tables = {(source._replace(row=0), table_of(record)) for source, record in pairs}
    return {
        old
        for new, old in tables
        if batch.tables.get(new) == shape
        and new not in batch.partial
        and PurePath(new.file).suffix.lower() == PurePath(old.file).suffix.lower()
    }


def _mostly_kept(tables: set[Source], records: Iterable[tuple[Source, bool]]) -> set[Source]:
    """A file that gives only a few of another's rows amends it, and does not replace it."""
    counts = Counter(records)
    return {table for table in tables if counts[table, True] > max(counts[table, False], 1)}


def _is_quoted(node: Node, batch: Batch) -> bool:
    shape = batch.tables.get(table_of(node))
    return node.is_placeholder or node.kind != WORKSHEETS.get(shape or "", "Hazard")


def _used_elsewhere(transaction: Transaction, nodes: list[Node], tables: set[Source]) -> set[str]:
    """A mitigation or accident that one worksheet drops may still serve the hazards of another."""
    traversal = Traversal(transaction, nodes)
    ids = {node.id for node in nodes}
    used = set()
    for link in traversal.step("neighbours", ids):
        user, item = (link.end, link.start) if link.type in _SERVING else (link.start, link.end)
        is_use = link.type in _SERVING or link.type in _POINTING
        if is_use and table_of(traversal.found.edges[link]) not in tables and not traversal.found.nodes[user].retired:
            used.add(item)
    return used & ids


def _files(tables: Iterable[Source]) -> list[str]:
    return sorted({table.file for table in tables})
