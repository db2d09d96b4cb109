"""The graph of either store: loading items by id, and writing the result of journal entries in batches."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from copy import copy
from itertools import islice
from typing import Any, TypeVar

from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.records import Edge, LinkKey, Node
from haztrace.platform.collector import collector_paused
from haztrace.platform.creating import Write, link_write, node_writes
from haztrace.platform.journal import Entry, by_size
from haztrace.platform.projection import Projection
from haztrace.platform.properties import (
    derived_link_properties,
    edge_from,
    edge_properties,
    node_from,
    node_labels,
    node_properties,
)

T = TypeVar("T")
Row = dict[str, Any]
BATCH_SIZE = 10_000
_MANY = 500  # items or operations

_NODES = "UNWIND $rows AS id MATCH (n:Item {id: id}) RETURN properties(n) AS item"
_LINKS_FROM = """UNWIND $rows AS id MATCH (a:Item {id: id})-[l]->(b:Item)
    RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link"""
_SET_NODES = "UNWIND $rows AS row MATCH (n:Item {id: row.id}) SET n += row.properties"
_DELETE_NODES = "UNWIND $rows AS id MATCH (n:Item {id: id}) DETACH DELETE n"
_DELETE_LINKS = "UNWIND $rows AS row MATCH (a:Item {id: row.from_id})-[l:%s]->(b:Item) WHERE b.id = row.to_id DELETE l"
# It says what `changed_ends` says, and `verify` compares the two. One statement marks all the links of an item.
_MARK_SUSPECT = """ SET l.suspect =
    (CASE l.start_fingerprint WHEN '' THEN coalesce(a.first_fingerprint, '') ELSE l.start_fingerprint END)
        <> a.fingerprint
    OR (CASE l.end_fingerprint WHEN '' THEN coalesce(b.first_fingerprint, '') ELSE l.end_fingerprint END)
        <> b.fingerprint"""
_MARK_LIVE = " SET l.live = (a.retired = false AND b.retired = false)"
_CAN_BE_SUSPECT = ":" + "|".join(name for name, link_type in LINK_TYPES.items() if link_type.can_be_suspect)
_LINKS_OF_ITEMS = (
    "UNWIND $rows AS id MATCH (a:Item {id: id})-[l%s]->(b:Item)",
    "UNWIND $rows AS id MATCH (b:Item {id: id})<-[l%s]-(a:Item)",
)


def batches(things: Iterable[T], size: int = BATCH_SIZE) -> Iterator[list[T]]:
    iterator = iter(things)
    while batch := list(islice(iterator, size)):
        yield batch


class Graph:
    def __init__(self, run: Callable[[str, Row], list[Row]]) -> None:
        self._run = run

    def query(self, cypher: str, **parameters: Any) -> list[Row]:
        return self._run(cypher, parameters)

    def query_in_batches(self, cypher: str, rows: Iterable[Any], **parameters: Any) -> list[Row]:
        return [result for batch in batches(rows) for result in self.query(cypher, rows=batch, **parameters)]

    def is_empty(self) -> bool:
        """Whether it holds no item, live or retired."""
        return not self.query("MATCH (n:Item) RETURN 1 AS found LIMIT 1")

    def nodes(self, ids: Iterable[str]) -> dict[str, Node]:
        wanted = set(ids)
        if len(wanted) > _MANY and self.is_empty():
            return {}
        found = (node_from(row["item"]) for row in self.query_in_batches(_NODES, wanted))
        return {node.id: node for node in found}

    def edges_from(self, ids: Iterable[str]) -> dict[LinkKey, Edge]:
        return {edge.key: edge for edge in map(edge_from, self.query_in_batches(_LINKS_FROM, set(ids)))}

    def apply(self, entry: Entry) -> Projection | None:
        """Write a new entry's result, or raise ConflictError before writing anything.

        If a large entry filled an empty graph, its result is returned, so that nobody need read it all back.
        """
        is_first = len(entry.lines) > _MANY and self.is_empty()
        result = self._project([entry], lambda projection: projection.apply(entry))
        return result if is_first else None

    @collector_paused()
    def replay(self, entries: Iterable[Entry]) -> None:
        """Write the result of entries that the journal already holds."""
        for batch in by_size(entries):
            self._project(batch, lambda projection: projection.replay(batch))  # noqa: B023 (called at once)

    def put_back(self, items: Collection[str], links: Collection[LinkKey], earlier: Projection) -> None:
        """Give these items and links the state that they have in `earlier`. Those that it lacks are deleted."""
        present = self.nodes(item for item in items if item in earlier.nodes)
        before = {item: (node_labels(node)[1], node_properties(node)) for item, node in present.items()}
        self.query_in_batches(_DELETE_NODES, [item for item in items if item not in earlier.nodes])
        self._write_nodes((earlier.nodes[item] for item in present), before)
        kept = [link for link in links if link.start in present and link.end in present]
        self._write_links(kept, [earlier.edges[link] for link in kept if link in earlier.edges], earlier)
        self._mark_links([(earlier.nodes[item], old) for item, (_, old) in before.items()])

    def _project(self, entries: Sequence[Entry], apply: Callable[[Projection], None]) -> Projection:
        items, links = _named_in(entries)
        nodes = self.nodes([*items, *(link.start for link in links), *(link.end for link in links)])
        edges = self.edges_from(link.start for link in links if link.start in nodes)
        before = {item: (node_labels(nodes[item])[1], node_properties(nodes[item])) for item in items if item in nodes}
        only_linked = {item: copy(node) for item, node in nodes.items() if item not in items}
        replaced = [link for link in links if link in edges]
        projection = Projection(nodes, edges)
        apply(projection)
        for item in sorted(projection.altered_by_links & only_linked.keys()):
            items[item] = None
            before[item] = (node_labels(only_linked[item])[1], node_properties(only_linked[item]))
        self._write_nodes((projection.nodes[item] for item in items), before)
        self._write_links(replaced, [projection.edges[link] for link in links if link in projection.edges], projection)
        self._mark_links([(projection.nodes[item], old) for item, (_, old) in before.items()])
        return projection

    def _mark_links(self, written: list[tuple[Node, Row]]) -> None:
        """Keep `suspect` and `live` right on the links of these items, which had these properties before."""
        reworded = [node.id for node, old in written if _is_reworded(node, old)]
        come_or_gone = [node.id for node, old in written if node.retired != old["retired"]]
        for links in _LINKS_OF_ITEMS:
            self.query_in_batches(links % _CAN_BE_SUSPECT + _MARK_SUSPECT, reworded)
            self.query_in_batches(links % "" + _MARK_LIVE, come_or_gone)

    def _write_nodes(self, nodes: Iterable[Node], before: dict[str, tuple[str, Row]]) -> None:
        for batch in batches(nodes):
            created = []
            edits = defaultdict(list)
            for node in batch:
                label = node_labels(node)[1]
                properties = node_properties(node)
                if node.id in before:
                    old_label, old_properties = before[node.id]
                    relabel = f" REMOVE n:{old_label} SET n:{label}" if label != old_label else ""
                    properties = dict.fromkeys(old_properties) | properties  # null removes a property
                    edits[_SET_NODES + relabel].append({"id": properties.pop("id"), "properties": properties})
                else:
                    created.append((label, properties))
            for statement, rows in edits.items():
                self.query_in_batches(statement, rows)
            self._write(node_writes(created))

    def _write_links(self, deleted: list[LinkKey], created: list[Edge], projection: Projection) -> None:
        deletions = defaultdict(list)
        for link in deleted:
            deletions[_DELETE_LINKS % LINK_TYPES[link.type].name].append({"from_id": link.start, "to_id": link.end})
        for statement, rows in deletions.items():
            self.query_in_batches(statement, rows)
        for batch in batches(created):
            rows_by_type = defaultdict(list)
            for edge in batch:
                row = edge_properties(edge)
                row |= derived_link_properties(edge, projection.nodes)
                row["from_id"] = edge.key.start
                row["to_id"] = edge.key.end
                rows_by_type[edge.key.type].append(row)
            self._write(link_write(LINK_TYPES[name].name, rows) for name, rows in rows_by_type.items())

    def _write(self, writes: Iterable[Write]) -> None:
        for write in writes:
            self.query_in_batches(write.statement, write.rows, **write.shared)


def _named_in(entries: Sequence[Entry]) -> tuple[dict[str, None], dict[LinkKey, None]]:
    """The items and the links that the entries change, in order."""
    items: dict[str, None] = {}
    links: dict[LinkKey, None] = {}
    for entry in entries:
        for operation in entry.operations:
            if operation.is_on_link:
                links[operation.link] = None
            elif operation.verb != "configure":
                items[operation.item] = None
    return items, links


def _is_reworded(node: Node, old: Row) -> bool:
    return (node.fingerprint, node.first_fingerprint) != (old["fingerprint"], old.get("first_fingerprint", ""))
