"""The journal as nodes in a Neo4j database, beside the graph."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator
from functools import partial
from typing import Any, NamedTuple

import neo4j

from haztrace.graph_schema.indexes import Index
from haztrace.platform.graph import Graph, Row
from haztrace.platform.journal import EMPTY, FORMAT_VERSION, OPERATIONS_AT_A_TIME, Entry, Head, require_known_format
from haztrace.platform.projection import GRAPH_VERSION
from haztrace.platform.store import Transaction

JOURNAL_INDEXES = (
    Index("HazardLog", "key", unique=True),
    Index("JournalEntry", "seq", unique=True),
    Index("JournalEntry", "hash", unique=True),
    Index("JournalOperation", "seq"),
    Index("JournalOperation", "item"),
    Index("JournalOperation", "other"),
)
_NO_END = 2**62

_LOG = "MATCH (log:HazardLog {key: 'log'}) RETURN properties(log) AS log"
# Writing to the log's node takes its lock, which is held until the transaction ends.
_LOCK = """MERGE (log:HazardLog {key: 'log'})
    ON CREATE SET log.format = $format, log.graph_version = $graph_version, log.seq = $seq, log.hash = $hash
    SET log.locked = true REMOVE log.locked"""
_ENTRIES = """MATCH (e:JournalEntry) WHERE $after < e.seq <= $last
    RETURN e.seq AS seq, e.hash AS hash, e.header AS header ORDER BY e.seq"""
_END_OF_PAGE = """MATCH (o:JournalOperation) WHERE o.seq > $after
    RETURN o.seq AS seq ORDER BY o.seq SKIP $size LIMIT 1"""
_LINES = """MATCH (o:JournalOperation) WHERE $after < o.seq <= $last
    RETURN o.seq AS seq, o.line AS line ORDER BY o.seq, o.position"""
_LINES_ABOUT = """CALL () {
        MATCH (o:JournalOperation) WHERE o.item IN $ids RETURN o
        UNION MATCH (o:JournalOperation) WHERE o.other IN $ids RETURN o
    }
    MATCH (e:JournalEntry {seq: o.seq}) RETURN e.header AS header, o.line AS line ORDER BY o.seq, o.position"""
_APPEND = """MATCH (log:HazardLog {key: 'log'}) SET log.seq = $seq, log.hash = $hash, log.format = $format
    CREATE (:JournalEntry {seq: $seq, hash: $hash, header: $header})"""
_REBUILT = """MATCH (log:HazardLog {key: 'log'})
    SET log.graph_version = $version, log.rebuilds = coalesce(log.rebuilds, 0) + 1"""

Memories = dict[int, dict[Hashable, Any]]  # by the count of rebuilds, which any client may raise


def _rows(transaction: neo4j.ManagedTransaction, cypher: str, parameters: Row) -> list[Row]:
    result = transaction.run(cypher, parameters)
    columns = result.keys()
    return [dict(zip(columns, record, strict=True)) for record in result]


class StoredState(NamedTuple):
    head: Head
    graph_version: int
    rebuilds: int


def stored_state(transaction: neo4j.ManagedTransaction, name: str) -> StoredState:
    rows = _rows(transaction, _LOG, {})
    if not rows:
        return StoredState(EMPTY, GRAPH_VERSION, 0)
    log = rows[0]["log"]
    require_known_format(log.get("format"), f"The log at {name}")
    head = Head(log.get("seq", -1), log.get("hash", ""))
    return StoredState(head, log.get("graph_version", 0), log.get("rebuilds", 0))


class Neo4jTransaction(Transaction):
    def __init__(self, transaction: neo4j.ManagedTransaction, name: str, lock: bool, memories: Memories) -> None:
        self._graph = Graph(partial(_rows, transaction))
        self._query = self._graph.query
        if lock:
            self._query(_LOCK, format=FORMAT_VERSION, graph_version=GRAPH_VERSION, **EMPTY._asdict())
        self.head, self.graph_version, rebuilds = stored_state(transaction, name)
        if rebuilds not in memories:
            memories.clear()
        self.memory = memories.setdefault(rebuilds, {})

    @property
    def graph(self) -> Graph:
        return self._graph

    def entries(self, after: int = 0) -> Iterator[Entry]:
        while after != _NO_END:
            ends = self._query(_END_OF_PAGE, after=after, size=OPERATIONS_AT_A_TIME)
            last = ends[0]["seq"] if ends else _NO_END
            page = self._query(_ENTRIES, after=after, last=last)
            lines = defaultdict(list)
            for row in self._query(_LINES, after=after, last=last):
                lines[row["seq"]].append(row["line"])
            yield from (Entry(row["seq"], row["hash"], row["header"], lines[row["seq"]]) for row in page)
            after = last

    def lines_about(self, ids: Collection[str]) -> list[tuple[str, str]]:
        return [(row["header"], row["line"]) for row in self._query(_LINES_ABOUT, ids=list(ids))]

    def operation_index(self) -> Iterator[tuple[int, int, str, str]]:
        rows = self._query("MATCH (o:JournalOperation) RETURN [o.seq, o.position, o.item, coalesce(o.other, '')] AS o")
        return (tuple(row["o"]) for row in rows)

    def append(self, entry: Entry) -> None:
        self._graph.query_in_batches(
            "UNWIND $rows AS row CREATE (o:JournalOperation) SET o = row",
            (
                {"seq": entry.seq, "position": at, "item": operation.item, "other": operation.to or None, "line": line}
                for at, (operation, line) in enumerate(zip(entry.operations, entry.lines, strict=True))
            ),
        )
        self._query(_APPEND, seq=entry.seq, hash=entry.hash, header=entry.header_line, format=FORMAT_VERSION)
        self.head = entry.head

    def discard_journal(self) -> None:
        self._query("MATCH (n:JournalEntry|JournalOperation) DELETE n")
        self.head = EMPTY

    def rebuild_graph(self) -> None:
        self._query("MATCH (n:Item) DETACH DELETE n")
        self._graph.replay(self.whole_journal())
        self._query(_REBUILT, version=GRAPH_VERSION)
        self.graph_version = GRAPH_VERSION
        self.memory = {}
