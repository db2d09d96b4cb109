"""Waiting for SQLite's lock on a log. SQLite cannot say who holds it, so a writer leaves a note beside the file."""

import json
import sqlite3
from contextlib import suppress
from pathlib import Path

from haztrace.platform import waiting
from haztrace.platform.settings import seconds_to_wait


class FileLock:
    """The lock of one transaction. `writer` is the name of whoever writes, or None for a read."""

    def __init__(self, path: Path, name: str, writer: str | None) -> None:
        self._path = path
        self._name = name
        self._writer = writer
        self._note = Path(f"{path}.writer")
        self._left_note = False
        self._seconds = seconds_to_wait()
        self._silence = min(waiting.SECONDS_IN_SILENCE, self._seconds)
        self.is_for_writing = writer is not None

    def connect(self) -> sqlite3.Connection:
        """Open the file, without locking it yet."""
        return sqlite3.connect(self._path, isolation_level=None)

    def begin(self, connection: sqlite3.Connection) -> None:
        """Start the transaction, and take its lock."""
        self._run_when_free(connection, "PRAGMA synchronous = EXTRA")
        if self._writer is None:
            connection.execute("BEGIN")
            self._run_when_free(connection, "PRAGMA schema_version")  # a reader's lock comes with its first read
            return
        self._run_when_free(connection, "BEGIN IMMEDIATE")
        connection.execute("PRAGMA busy_timeout = 0")  # else each spill of a large write would wait for readers
        with suppress(OSError):
            self._note.write_text(json.dumps(waiting.this_writer(self._writer)), encoding="utf-8")
            self._left_note = True

    def commit(self, connection: sqlite3.Connection) -> None:
        """A writer waits here for those who are reading. The note goes first, while no other writer can leave one."""
        self.close()
        if connection.in_transaction:
            self._run_when_free(connection, "COMMIT")

    def close(self) -> None:
        """Take the note away."""
        if self._left_note:
            self._left_note = False
            with suppress(OSError):
                self._note.unlink()

    def _run_when_free(self, connection: sqlite3.Connection, statement: str) -> None:
        """SQLite's own wait cannot be interrupted by Ctrl+C, so it is made in short turns."""
        waited = 0.0
        while True:
            turn = min(self._silence, self._seconds - waited)
            try:
                connection.execute(f"PRAGMA busy_timeout = {int(turn * 1000)}")
                connection.execute(statement).fetchall()
                return
            except sqlite3.OperationalError as error:
                if not error.sqlite_errorname.startswith("SQLITE_BUSY"):
                    raise
            if waited + turn >= self._seconds:
                raise waiting.gave_up(self._name, self._holder(), self._seconds)
            if not waited:
                waiting.announce_wait(self._name, self._holder(), self._seconds)
            waited += turn

    def _holder(self) -> str:
        try:
            return waiting.describe_writer(json.loads(self._note.read_bytes()))
        except (OSError, ValueError):
            return waiting.UNKNOWN_HOLDER
