"""Limiting the wait for the log's lock. Neo4j can limit only a whole transaction, and an import may need minutes."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread
from typing import Any

import neo4j
from neo4j.exceptions import DriverError, Neo4jError

from haztrace.platform import waiting
from haztrace.platform.settings import seconds_to_wait

_TRANSACTIONS = """SHOW TRANSACTIONS YIELD transactionId, database, metaData, status, activeLockCount
    RETURN transactionId AS id, database, metaData AS note, status, activeLockCount AS locks"""


class LockWatch:
    """Watches one write from a second connection. It says who is waited for, and ends a wait that lasts too long."""

    def __init__(self, new_session: Callable[[], neo4j.Session], log: str, who: str) -> None:
        self._new_session = new_session
        self._log = log
        self._seconds = seconds_to_wait()
        self._holder = waiting.UNKNOWN_HOLDER
        self._timed_out = False
        self.metadata = waiting.this_writer(who) | {"haztrace": os.urandom(8).hex()}

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Take the lock inside this, in a transaction that carries `metadata`."""
        over = Event()
        Thread(target=self._watch, args=(over,), daemon=True).start()
        try:
            yield
        except Neo4jError:
            if not self._timed_out:
                raise
        finally:
            over.set()
        if self._timed_out:
            raise waiting.gave_up(self._log, self._holder, self._seconds)

    def _watch(self, over: Event) -> None:
        if over.wait(waiting.SECONDS_IN_SILENCE):
            return
        with suppress(Neo4jError, DriverError):  # the write itself reports a lost connection
            if self._look() and not over.is_set():
                waiting.announce_wait(self._log, self._holder, self._seconds)
            pause = max(self._seconds - waiting.SECONDS_IN_SILENCE, 0)
            while not over.wait(pause):
                blocked = self._look()
                if blocked and not over.is_set():
                    self._timed_out = True
                    self._run("TERMINATE TRANSACTIONS $id", id=blocked)
                pause = waiting.SECONDS_IN_SILENCE

    def _look(self) -> str | None:
        """Note who holds the lock, and return the id of our transaction if it is blocked."""
        transactions = self._run(_TRANSACTIONS)
        own = next((row for row in transactions if row["note"] == self.metadata), None)
        if own is None or not own["status"].startswith("Blocked"):
            return None
        self._holder = waiting.UNKNOWN_HOLDER
        for row in transactions:
            is_writing = "haztrace" in row["note"] and row["locks"] and row["status"] == "Running"
            if is_writing and row["database"] == own["database"]:
                self._holder = waiting.describe_writer(row["note"])
        return str(own["id"])

    def _run(self, cypher: str, **parameters: str) -> list[dict[str, Any]]:
        with self._new_session() as session:
            return session.run(cypher, parameters).data()
