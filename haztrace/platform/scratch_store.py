"""A copy of a log in memory, for views of the past and for trying changes out."""

import sqlite3
from collections.abc import Callable
from datetime import datetime
from itertools import islice
from typing import TypeVar

from haztrace.errors import DamagedLogError, InputError
from haztrace.platform.embedded_store import LocalStore
from haztrace.platform.embedded_transaction import SqliteTransaction, with_schema
from haztrace.platform.rewinding import rewind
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
        last = source.head.seq if until is None else until
        if isinstance(source, SqliteTransaction) and last and source.is_quick_to_copy(last) and _is_intact(source):
            self._copy_and_rewind(source, last)
        else:
            copy = _ScratchTransaction(self._sql, self._embedded, self._deriver)
            for entry in islice(source.whole_journal(), until):
                copy.append(entry)

    def _copy_and_rewind(self, source: SqliteTransaction, until: int) -> None:
        later = [operation for entry in source.entries(after=until) for operation in entry.operations]
        if later:
            source.update_derived()
        source.copy_into(self._sql, self._embedded)
        if later:
            copy = _ScratchTransaction(self._sql, self._embedded, self._deriver)
            copy.discard_after(until)
            rewind(self._embedded.graph, copy, later)
            self._embedded.note_rewound(copy.head, self._deriver.affected(source, later))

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


def _is_intact(source: Transaction) -> bool:
    """The past before a damaged entry can still be replayed."""
    try:
        source.require_intact()
    except DamagedLogError:
        return False
    return True
