"""The embedded store: the journal in one SQLite file."""

import sqlite3
from collections.abc import Callable, Collection, Iterator
from contextlib import closing
from pathlib import Path
from threading import RLock
from typing import Any, TypeVar

from haztrace.errors import RESTORE_ADVICE, DamagedLogError, StoreError, in_terminal
from haztrace.platform.change_sets import to_line
from haztrace.platform.embedded_graph import EmbeddedGraph, LocalJournal
from haztrace.platform.graph import Graph
from haztrace.platform.journal import EMPTY, FORMAT_VERSION, Entry, Head, require_known_format
from haztrace.platform.store import Answer, Store, Transaction

T = TypeVar("T")

APPLICATION_ID = int.from_bytes(b"HZTR")
_SECONDS_TO_WAIT_FOR_A_LOCK = 120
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
_NOT_A_LOG = "is not a haztrace log. " + in_terminal(
    "Name the log with --log, and give worksheets to `haztrace import`.", RESTORE_ADVICE
)
_REMEDIES = {
    "SQLITE_BUSY": "is held by another program. Close it, or try again later.",
    "SQLITE_CANTOPEN": "cannot be opened. Check that its folder exists and that you may write there.",
    "SQLITE_FULL": "cannot be written because the disk is full. Free some space and try again.",
    "SQLITE_IOERR": "cannot be read or written. Check the disk and its free space.",
    "SQLITE_NOTADB": _NOT_A_LOG,
    "SQLITE_READONLY": "is read-only. Copy it to a folder where you may write.",
}


class LocalStore(Store):
    """A store whose graph is in this process."""

    def __init__(self, name: str, snapshot: Path | None) -> None:
        self.name = name
        self._embedded = EmbeddedGraph(snapshot)
        self._lock = RLock()

    def ask(self, cypher: str, parameters: dict[str, Any], seconds: float, max_rows: int) -> Answer:
        with self._lock:
            self.read(lambda transaction: transaction.graph)  # brings the graph up to the head
            return self._embedded.ask(cypher, parameters, seconds, max_rows)

    def close(self) -> None:
        with self._lock:
            self._embedded.forget()
            self._embedded.memory.clear()


class EmbeddedStore(LocalStore):
    def __init__(self, path: Path) -> None:
        self._path = path.absolute()
        super().__init__(str(path), Path(f"{self._path}.cache"))

    def read(self, work: Callable[[Transaction], T]) -> T:
        return self._transact(work, writing=False)

    def write(self, work: Callable[[Transaction], T]) -> T:
        return self._transact(work, writing=True)

    def _transact(self, work: Callable[[Transaction], T], writing: bool) -> T:
        with self._lock:
            try:
                with closing(self._begin(writing)) as connection:
                    result = work(SqliteTransaction(connection, self._embedded))
                    connection.commit()
            except BaseException as error:
                if writing:
                    self._embedded.forget()  # it may hold what the journal has just rolled back
                if isinstance(error, sqlite3.Error):
                    raise self._explain(error) from None
                raise
            self._embedded.save_if_worthwhile()
            return result

    def _begin(self, writing: bool) -> sqlite3.Connection:
        """Reading never creates or alters a file: an empty database in memory stands in for a missing log."""
        if writing or self._path.exists():
            connection = sqlite3.connect(self._path, timeout=_SECONDS_TO_WAIT_FOR_A_LOCK, isolation_level=None)
            try:
                connection.execute("PRAGMA synchronous = EXTRA")
                connection.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
                if connection.execute("SELECT 1 FROM sqlite_master").fetchone():
                    self._require_readable(connection)
                    return connection
                if writing:
                    return with_schema(connection)
            except BaseException:
                connection.close()
                raise
            connection.close()
        return with_schema(sqlite3.connect(":memory:"))

    def _require_readable(self, connection: sqlite3.Connection) -> None:
        if connection.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise StoreError(f"{self.name} " + _NOT_A_LOG)
        require_known_format(connection.execute("PRAGMA user_version").fetchone()[0], f"The log {self.name}")

    def _explain(self, error: sqlite3.Error) -> StoreError:
        for code, remedy in _REMEDIES.items():
            if getattr(error, "sqlite_errorname", "").startswith(code):
                return StoreError(f"{self.name} " + remedy)
        return DamagedLogError(f"{self.name} is damaged ({error}).")


def with_schema(connection: sqlite3.Connection) -> sqlite3.Connection:
    for statement in _SCHEMA:
        connection.execute(statement)
    return connection


class SqliteTransaction(LocalJournal):
    def __init__(self, connection: sqlite3.Connection, embedded: EmbeddedGraph) -> None:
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
        self._sql.executemany(
            "INSERT INTO operation VALUES (?, ?, ?, ?, ?)",
            (
                (entry.seq, position, operation.item, operation.to or None, line)
                for position, (operation, line) in enumerate(zip(entry.operations, entry.lines, strict=True))
            ),
        )
        self._sql.execute("UPDATE head SET seq = ?, hash = ?", entry.head)
        self._sql.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
        self.head = entry.head
        self._embedded.note_applied(entry)

    def discard_journal(self) -> None:
        self._sql.execute("DELETE FROM operation")
        self._sql.execute("DELETE FROM entry")
        self.head = EMPTY

    def rebuild_graph(self) -> None:
        self.memory.clear()
        self._embedded.delete_snapshot()
        self._embedded.start_empty()
        self._embedded.catch_up(self)
