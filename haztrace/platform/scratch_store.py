"""A copy of a log in memory, for views of the past and for trying changes out."""

import sqlite3
from collections.abc import Callable
from datetime import datetime
from itertools import islice
from typing import TypeVar

from haztrace.errors import InputError
from haztrace.platform.embedded_store import LocalStore, SqliteTransaction, with_schema
from haztrace.platform.store import Transaction

T = TypeVar("T")


class _ScratchTransaction(SqliteTransaction):
    def note_committed(self) -> None:
        """Most trials never read a derived property, so they are derived only when one is read."""


class ScratchStore(LocalStore):
    def __init__(self, name: str, source: Transaction, until: int | None, frozen_at: datetime | None) -> None:
        """Holds the entries up to `until`. One that is frozen at a time cannot be written."""
        super().__init__(name, None, source.deriver)
        self._frozen_at = frozen_at
        self._sql = with_schema(sqlite3.connect(":memory:", isolation_level=None, check_same_thread=False))
        copy = _ScratchTransaction(self._sql, self._embedded, self._deriver)
        for entry in islice(source.whole_journal(), until):
            copy.append(entry)

    def read(self, work: Callable[[SqliteTransaction], T]) -> T:
        with self._lock:
            transaction = _ScratchTransaction(self._sql, self._embedded, self._deriver)
            transaction.frozen_at = self._frozen_at
            return work(transaction)

    def write(self, work: Callable[[SqliteTransaction], T], who: str = "") -> T:
        if self._frozen_at:
            raise InputError("This is a view of the past, which cannot be changed. Use the log itself.")
        with self._lock, self._sql:
            self._sql.execute("BEGIN")
            try:
                return self.read(work)
            except BaseException:
                self._embedded.forget()
                raise
