"""The journal as tables of an SQLite database."""

import sqlite3
from collections.abc import Collection, Iterator
from itertools import chain

from haztrace.errors import DamagedLogError
from haztrace.platform.change_sets import to_line
from haztrace.platform.embedded_graph import EmbeddedGraph, LocalJournal
from haztrace.platform.graph import Graph, batches
from haztrace.platform.journal import EMPTY, FORMAT_VERSION, Entry, Head
from haztrace.platform.store import Deriver

APPLICATION_ID = int.from_bytes(b"HZTR")
_LARGEST_TO_COPY = 500_000_000  # bytes; SQLite limits a database that it is handed in memory to twice this
_MOST_TO_UNDO = 0.2  # of the operations
_INSERTED_TOGETHER = 100  # operations; a statement for each takes half as long again
_SCHEMA = (
    f"PRAGMA application_id = {APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT_VERSION}",
    "CREATE TABLE head (seq INTEGER NOT NULL, hash TEXT NOT NULL)",
    f"INSERT INTO head VALUES ({EMPTY.seq}, '{EMPTY.hash}')",
    "CREATE TABLE entry (seq INTEGER PRIMARY KEY, hash TEXT NOT NULL UNIQUE, header TEXT NOT NULL)",
    """CREATE TABLE operation (seq INTEGER NOT NULL, position INTEGER NOT NULL, item TEXT NOT NULL, other TEXT,
       line TEXT NOT NULL, PRIMARY KEY (seq, position))""",
    "CREATE INDEX operation_item ON operation (item)",
    "CREATE INDEX operation_other ON operation (other) WHERE other IS NOT NULL",
)
_LINES_ABOUT = """SELECT header, line FROM operation JOIN entry USING (seq)
    WHERE item IN (SELECT value FROM json_each(:ids)) OR other IN (SELECT value FROM json_each(:ids))
    ORDER BY seq, position"""


def with_schema(connection: sqlite3.Connection) -> sqlite3.Connection:
    for statement in _SCHEMA:
        connection.execute(statement)
    return connection


class SqliteTransaction(LocalJournal):
    def __init__(self, connection: sqlite3.Connection, embedded: EmbeddedGraph, deriver: Deriver) -> None:
        self.deriver = deriver
        self._sql = connection
        self._embedded = embedded
        self.memory = embedded.memory
        head = connection.execute("SELECT seq, hash FROM head").fetchone()
        if head is None:
            raise DamagedLogError("The journal has lost its head.")
        self.head = Head(*head)

    @property
    def graph(self) -> Graph:
        self._embedded.catch_up(self)
        return self._embedded.graph

    def entries(self, after: int = 0) -> Iterator[Entry]:
        for seq, entry_hash, header in self._sql.execute(
            "SELECT seq, hash, header FROM entry WHERE seq > ? ORDER BY seq", (after,)
        ):
            lines = self._sql.execute("SELECT line FROM operation WHERE seq = ? ORDER BY position", (seq,))
            yield Entry(seq, entry_hash, header, [line for (line,) in lines])

    def position_of(self, entry_hash: str) -> int | None:
        row = self._sql.execute("SELECT seq FROM entry WHERE hash = ?", (entry_hash,)).fetchone()
        return row[0] if row else None

    def lines_about(self, ids: Collection[str]) -> list[tuple[str, str]]:
        return self._sql.execute(_LINES_ABOUT, {"ids": to_line(list(ids))}).fetchall()

    def operation_index(self) -> Iterator[tuple[int, int, str, str]]:
        return self._sql.execute("SELECT seq, position, item, coalesce(other, '') FROM operation")

    def append(self, entry: Entry) -> None:
        self._sql.execute("INSERT INTO entry VALUES (?, ?, ?)", (entry.seq, entry.hash, entry.header_line))
        rows = (
            (entry.seq, position, operation.item, operation.to or None, line)
            for position, (operation, line) in enumerate(zip(entry.operations, entry.lines, strict=True))
        )
        for batch in batches(rows, _INSERTED_TOGETHER):
            places = ", ".join(["(?, ?, ?, ?, ?)"] * len(batch))
            self._sql.execute(f"INSERT INTO operation VALUES {places}", list(chain.from_iterable(batch)))
        self._sql.execute("UPDATE head SET seq = ?, hash = ?", entry.head)
        self._sql.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
        self.head = entry.head
        self._embedded.note_applied(entry)

    def update_derived(self) -> None:
        self._embedded.update_derived(self)

    def is_quick_to_copy(self, until: int) -> bool:
        """Whether to copy this log and undo the entries after `until`, rather than replay the ones up to it."""
        size = self._sql.execute("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size").fetchone()[0]
        later = self._sql.execute("SELECT count(*) FROM operation WHERE seq > ?", (until,)).fetchone()[0]
        total = self._sql.execute("SELECT count(*) FROM operation").fetchone()[0]
        return bool(size <= _LARGEST_TO_COPY and later <= total * _MOST_TO_UNDO and hasattr(self._sql, "serialize"))

    def copy_into(self, connection: sqlite3.Connection, embedded: EmbeddedGraph) -> None:
        """Copy the journal and the graph as they stand."""
        self._embedded.catch_up(self)
        connection.deserialize(self._sql.serialize())
        embedded.copy_of(self._embedded)

    def discard_after(self, seq: int) -> None:
        """Only for a copy in memory."""
        self.head = Head(*self._sql.execute("SELECT seq, hash FROM entry WHERE seq = ?", (seq,)).fetchone())
        self._sql.execute("DELETE FROM operation WHERE seq > ?", (seq,))
        self._sql.execute("DELETE FROM entry WHERE seq > ?", (seq,))
        self._sql.execute("UPDATE head SET seq = ?, hash = ?", self.head)

    def discard_journal(self) -> None:
        """Only for restoring into a log that has never held an item."""
        self._sql.execute("DELETE FROM operation")
        self._sql.execute("DELETE FROM entry")
        self.head = EMPTY

    def rebuild_graph(self) -> None:
        """Drop the graph and its snapshot, and replay the journal."""
        self.memory.clear()
        self._embedded.delete_snapshot()
        self._embedded.start_empty()
        self.update_derived()
