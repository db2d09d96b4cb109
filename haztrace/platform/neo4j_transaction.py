"""The journal as nodes in a Neo4j database, beside the graph."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

import neo4j

from haztrace.graph_schema.indexes import Index
from haztrace.platform.graph import Graph, Row, batches
from haztrace.platform.journal import EMPTY, FORMAT_VERSION, OPERATIONS_AT_A_TIME, Entry, Head, require_known_format
from haztrace.platform.projection import GRAPH_VERSION
from haztrace.platform.store import Deriver, Transaction

JOURNAL_INDEXES = (
    Index("HazardLog", "key", unique=True),
    Index("JournalEntry", "seq", unique=True),
    Index("JournalEntry", "hash", unique=True),
    Index("JournalOperation", "seq"),
    Index("JournalOperation", "item"),
    Index("JournalOperation", "other"),
)
_NO_END = 2**62
_LONGEST_IN_A_LIST = 1000  # characters

_LOG = "MATCH (log:HazardLog {key: 'log'}) RETURN properties(log) AS log"
# Writing to the log's node takes its lock, which is held until the transaction ends.
_LOCK = """MERGE (log:HazardLog {key: 'log'})
    ON CREATE SET log.format = $format, log.graph_version = $graph_version, log.seq = $seq, log.hash = $hash
    SET log.locked = true REMOVE log.locked"""
_ENTRIES = """MATCH (e:JournalEntry) WHERE $after < e.seq <= $last
    RETURN e.seq AS seq, e.hash AS hash, e.header AS header ORDER BY e.seq"""
_END_OF_PAGE = """MATCH (o:JournalOperation) WHERE o.seq > $after
    RETURN o.seq AS seq ORDER BY o.seq SKIP $size LIMIT 1"""
_OF_PAGE = "MATCH (o:JournalOperation) WHERE $after < o.seq <= $last"
_COUNT = _OF_PAGE + " RETURN count(o) AS operations"
# The driver takes ten times as long over a row as over a text in a list. A list takes the server's heap, so a large
# page comes in parts, and a long line comes alone. Whatever an altered operation holds, it is in one of the parts.
_SHORT_LINES = f"""{_OF_PAGE} AND abs(coalesce(toIntegerOrNull(o.position), 0) % $parts) = $part
    WITH o.seq AS seq, coalesce(o.position, 0) AS position, coalesce(toStringOrNull(o.line), '') AS line
    WITH seq, position, CASE WHEN size(line) > $longest THEN false ELSE line END AS line
    RETURN seq, collect(position) AS positions, collect(line) AS lines"""
_LONG_LINES = (
    _OF_PAGE
    + """ AND size(toStringOrNull(o.line)) > $longest
    RETURN o.seq AS seq, [coalesce(o.position, 0)] AS positions, [o.line] AS lines"""
)
_LINES_ABOUT = """CALL () {
        MATCH (o:JournalOperation) WHERE o.item IN $ids RETURN o
        UNION MATCH (o:JournalOperation) WHERE o.other IN $ids RETURN o
    }
    MATCH (e:JournalEntry {seq: o.seq}) RETURN e.header AS header, o.line AS line ORDER BY o.seq, o.position"""
_MARK = "MATCH (log:HazardLog {key: 'log'}) SET log += $properties"
_CREATE_OPERATIONS = "UNWIND $rows AS row CREATE (o:JournalOperation) SET o = row"
_CREATE_ENTRIES = "UNWIND $rows AS row CREATE (e:JournalEntry) SET e = row"

Memories = dict[int, dict[Hashable, Any]]  # by the count of rebuilds, which any client may raise


def rows_of(transaction: neo4j.ManagedTransaction, cypher: str, parameters: Row) -> list[Row]:
    """Run a query, and give each row by its columns' names."""
    result = transaction.run(cypher, parameters)
    columns = result.keys()
    return [dict(zip(columns, record, strict=True)) for record in result]


class StoredState(NamedTuple):
    """What the log's node says. neo4j_building.py explains the stages."""

    head: Head
    graph_version: int
    rebuilds: int  # raised at each stage of a restore or rebuild, and at its end
    stage: str = ""
    done: int = 0  # operations, in this stage
    restoring: str = ""  # the head of the backup
    derived_to: str = ""  # the last id, in order, whose derived properties are filled in

    @property
    def is_ready(self) -> bool:
        return self.graph_version == GRAPH_VERSION and not self.stage

    @property
    def is_being_built(self) -> bool:
        """By this release. What another release left half built is begun again."""
        return self.graph_version == GRAPH_VERSION and bool(self.stage)

    @property
    def is_copying(self) -> bool:
        """Whether a restore has not yet brought in the whole journal."""
        return bool(self.restoring) and self.head == EMPTY


def stored_state(transaction: neo4j.ManagedTransaction, name: str) -> StoredState:
    rows = rows_of(transaction, _LOG, {})
    if not rows:
        return StoredState(EMPTY, GRAPH_VERSION, 0)
    log = rows[0]["log"]
    require_known_format(log.get("format"), f"The log at {name}")
    head = Head(log.get("seq", -1), log.get("hash", ""))
    building = {name: log[name] for name in ("stage", "done", "restoring", "derived_to") if name in log}
    return StoredState(head, log.get("graph_version", 0), log.get("rebuilds", 0), **building)


def take_lock(transaction: neo4j.ManagedTransaction) -> None:
    """Wait until no other transaction is writing to the log."""
    transaction.run(_LOCK, format=FORMAT_VERSION, graph_version=GRAPH_VERSION, seq=EMPTY.seq, hash=EMPTY.hash).consume()


def read_entries(query: Callable[..., list[Row]], after: int, until: int = _NO_END) -> Iterator[Entry]:
    """The stored entries, a page at a time. The lines are sorted here, since that would take the server's heap."""
    while after < until:
        ends = query(_END_OF_PAGE, after=after, size=OPERATIONS_AT_A_TIME)
        last = min(ends[0]["seq"], until) if ends else until
        page = query(_ENTRIES, after=after, last=last)
        count = query(_COUNT, after=after, last=last)[0]["operations"] if ends else 1
        numbered = _numbered_lines(partial(query, after=after, last=last), math.ceil(count / OPERATIONS_AT_A_TIME))
        for row in page:
            lines = [line for _, line in sorted(numbered[row["seq"]])]
            yield Entry(row["seq"], row["hash"], row["header"], lines)
        after = last


def _numbered_lines(query: Callable[..., list[Row]], parts: int) -> dict[int, list[tuple[int, str]]]:
    """By entry, each line of a page with its position. In a list, false stands for a long line."""
    rows = []
    for part in range(parts):
        rows += query(_SHORT_LINES, parts=parts, part=part, longest=_LONGEST_IN_A_LIST)
    if any(False in row["lines"] for row in rows):
        rows += query(_LONG_LINES, longest=_LONGEST_IN_A_LIST)
    numbered = defaultdict(list)
    for row in rows:
        for position, line in zip(row["positions"], row["lines"], strict=True):
            if line is not False:
                numbered[row["seq"]].append((position, line))
    return numbered


class Neo4jTransaction(Transaction):
    def __init__(self, transaction: neo4j.ManagedTransaction, name: str, memories: Memories, deriver: Deriver) -> None:
        self.deriver = deriver
        self._underived: list[Entry] = []
        self._graph = Graph(partial(rows_of, transaction))
        self._query = self._graph.query
        self.state = stored_state(transaction, name)
        self.head = self.state.head
        if self.state.rebuilds not in memories:
            memories.clear()
        self.memory = memories.setdefault(self.state.rebuilds, {})

    @property
    def graph(self) -> Graph:
        return self._graph

    def entries(self, after: int = 0) -> Iterator[Entry]:
        return read_entries(self._query, after)

    def lines_about(self, ids: Collection[str]) -> list[tuple[str, str]]:
        return [(row["header"], row["line"]) for row in self._query(_LINES_ABOUT, ids=list(ids))]

    def operation_index(self) -> Iterator[tuple[int, int, str, str]]:
        rows = self._query("MATCH (o:JournalOperation) RETURN [o.seq, o.position, o.item, coalesce(o.other, '')] AS o")
        return (tuple(row["o"]) for row in rows)

    def append(self, entry: Entry) -> None:
        self.store_operations((entry, position) for position in range(len(entry.lines)))
        self.mark(seq=entry.seq, hash=entry.hash, format=FORMAT_VERSION)
        self.head = entry.head
        self._underived.append(entry)

    def update_derived(self) -> None:
        if self._underived:
            self.deriver.update(self, self._underived)
            self._underived = []

    def store_operations(self, places: Iterable[tuple[Entry, int]]) -> None:
        """Store the operation at each position of an entry, and with its first operation the entry itself."""
        for batch in batches(places):
            entries = []
            operations = []
            for entry, position in batch:
                if position == 0:
                    entries.append({"seq": entry.seq, "hash": entry.hash, "header": entry.header_line})
                operation = entry.operations[position]
                index = {"seq": entry.seq, "position": position, "item": operation.item, "other": operation.to or None}
                operations.append(index | {"line": entry.lines[position]})
            self._graph.query_in_batches(_CREATE_OPERATIONS, operations)
            self._graph.query_in_batches(_CREATE_ENTRIES, entries)

    def mark(self, **properties: object) -> None:
        """Set properties of the log's node. None removes one."""
        self._query(_MARK, properties=properties)
