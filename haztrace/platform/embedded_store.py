"""The embedded store: the journal in one SQLite file."""

import sqlite3
from abc import abstractmethod
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from threading import RLock
from typing import Any, TypeVar

from haztrace.errors import RESTORE_ADVICE, DamagedLogError, StoreError, in_terminal
from haztrace.platform.embedded_graph import EmbeddedGraph
from haztrace.platform.embedded_lock import FileLock
from haztrace.platform.embedded_transaction import APPLICATION_ID, SqliteTransaction, with_schema
from haztrace.platform.journal import Journal, by_size, require_known_format
from haztrace.platform.notices import Progress
from haztrace.platform.store import Answer, Deriver, Store, require_vacant

T = TypeVar("T")

_QUICK_TO_CHECK = 4_000_000  # bytes; a smaller log is checked whole every time
_NOT_A_LOG = "is not a haztrace log. " + in_terminal(
    "Name the log with --log, and give worksheets to `haztrace import`.", RESTORE_ADVICE
)
_REMEDIES = {
    "SQLITE_CANTOPEN": "cannot be opened. Check that its folder exists and that you may write there.",
    "SQLITE_FULL": "cannot be written because the disk is full. Free some space and try again.",
    "SQLITE_IOERR": "cannot be read or written. Check the disk and its free space.",
    "SQLITE_NOTADB": _NOT_A_LOG,
    "SQLITE_READONLY": "is read-only. Copy it to a folder where you may write.",
}


class LocalStore(Store):
    """A store whose graph is in this process."""

    def __init__(self, name: str, snapshot: Path | None, deriver: Deriver) -> None:
        self.name = name
        self._deriver = deriver
        self._embedded = EmbeddedGraph(snapshot)
        self._lock = RLock()

    @abstractmethod
    def read(self, work: Callable[[SqliteTransaction], T]) -> T: ...

    @abstractmethod
    def write(self, work: Callable[[SqliteTransaction], T], who: str = "") -> T: ...

    def restore(self, backup: Journal, who: str) -> None:
        """One transaction, which SQLite spills to the disk as it grows."""

        def load(transaction: SqliteTransaction) -> None:
            require_vacant(transaction, backup.head, self.name)
            transaction.discard_journal()
            progress = Progress("Restoring")
            done = 0
            for entries in by_size(backup.entries()):
                transaction.graph.replay(entries)
                for entry in entries:
                    transaction.append(entry)
                    done += len(entry.lines)
                progress.reached(done, backup.operations)
            transaction.update_derived()

        self.write(load, who)

    def rebuild(self, who: str) -> None:
        self.write(SqliteTransaction.rebuild_graph, who)

    def ask(self, cypher: str, parameters: dict[str, Any], seconds: float, max_rows: int) -> Answer:
        with self._lock:
            self.read(lambda transaction: self._embedded.update_derived(transaction, even_if_unwritten=True))
            return self._embedded.ask(cypher, parameters, seconds, max_rows)

    def close(self) -> None:
        with self._lock:
            self._embedded.forget()
            self._embedded.memory.clear()


class EmbeddedStore(LocalStore):
    def __init__(self, path: Path, deriver: Deriver) -> None:
        self._path = path.absolute()
        super().__init__(str(path), Path(f"{self._path}.cache"), deriver)
        self._intact_as: tuple[int, ...] | None = None  # the file's stamp, when its chain was last known to verify

    def read(self, work: Callable[[SqliteTransaction], T]) -> T:
        return self._transact(work, FileLock(self._path, self.name, writer=None))

    def write(self, work: Callable[[SqliteTransaction], T], who: str = "") -> T:
        return self._transact(work, FileLock(self._path, self.name, writer=who))

    def is_empty_file(self) -> bool:
        with suppress(OSError):
            return self._path.stat().st_size == 0
        return False

    def _transact(self, work: Callable[[SqliteTransaction], T], lock: FileLock) -> T:
        with self._lock:
            try:
                with closing(self._begin(lock)) as connection, closing(lock):
                    transaction = SqliteTransaction(connection, self._embedded, self._deriver)
                    stamp = self._stamp()
                    transaction.is_known_intact = stamp is not None and stamp == self._intact_as
                    result = work(transaction)
                    if self._embedded.is_worth_saving:
                        transaction.update_derived()
                    lock.commit(connection)
                    if transaction.is_known_intact:
                        self._intact_as = self._stamp() if lock.is_for_writing else stamp
            except BaseException as error:
                if lock.is_for_writing:
                    self._embedded.forget()  # it may hold what the journal has just rolled back
                if isinstance(error, sqlite3.Error):
                    raise self._explain(error) from None
                raise
            self._embedded.save_if_worthwhile()
            return result

    def _stamp(self) -> tuple[int, ...] | None:
        """It changes whenever anyone writes to the file. Until then, a large log need not be checked again."""
        with suppress(OSError):
            status = self._path.stat()
            if status.st_size > _QUICK_TO_CHECK:
                return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
        return None

    def _begin(self, lock: FileLock) -> sqlite3.Connection:
        """Reading never creates or alters a file: an empty database in memory stands in for a missing log."""
        if lock.is_for_writing or self._path.exists():
            connection = lock.connect()
            try:
                lock.begin(connection)
                if connection.execute("SELECT 1 FROM sqlite_master").fetchone():
                    self._require_readable(connection)
                    return connection
                if lock.is_for_writing:
                    return with_schema(connection)
            except BaseException:
                lock.close()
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
