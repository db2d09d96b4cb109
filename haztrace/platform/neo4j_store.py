"""The Neo4j store: connections, managed transactions and readable errors."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, TypeVar

import neo4j
import neo4j.graph
from neo4j.exceptions import ClientError, DriverError, Neo4jError

from haztrace.errors import InputError, StoreError
from haztrace.graph_schema.indexes import DERIVED_INDEXES, ITEM_INDEXES, KIND_INDEXES
from haztrace.platform.graph import Row
from haztrace.platform.journal import EMPTY, Journal
from haztrace.platform.neo4j_building import Builder, unfinished_restore
from haztrace.platform.neo4j_errors import explain, is_out_of_memory, unreachable
from haztrace.platform.neo4j_lock import LockWatch
from haztrace.platform.neo4j_transaction import (
    JOURNAL_INDEXES,
    Memories,
    Neo4jTransaction,
    StoredState,
    rows_of,
    stored_state,
    take_lock,
)
from haztrace.platform.settings import Neo4jLogin
from haztrace.platform.store import Answer, Deriver, Store, Transaction, too_slow

T = TypeVar("T")

_UNLOCKED_READ_ATTEMPTS = 3
_ROWS_AT_A_TIME = 10_000
logging.getLogger("neo4j").addHandler(logging.NullHandler())  # else its retry notes land on the user's screen


class Neo4jStore(Store):
    def __init__(self, name: str, uri: str, login: Neo4jLogin, deriver: Deriver) -> None:
        """`name` is the address as the user gave it, and `uri` is that of the server alone."""
        self.name = name
        self._uri = uri
        self._deriver = deriver
        self._database = login.database
        self._memories: Memories = {}
        self._connected = False
        self._may_be_a_cluster = True
        try:
            self._driver = neo4j.GraphDatabase.driver(
                uri,
                auth=(login.username, login.password) if login.password else None,
                connection_timeout=10,
                max_transaction_retry_time=20,
                notifications_min_severity="OFF",
                telemetry_disabled=True,
            )
        except (DriverError, ValueError):
            raise InputError(f"{name} is not a Neo4j address. Write it like neo4j://server:7687.") from None

    def read(self, work: Callable[[Transaction], T]) -> T:
        with self._session() as session:
            if self._may_be_a_cluster:
                self._ask_leader(session)
            results = self._read_unlocked(session, work, needs_graph=True)
        return results[0] if results else self.write(work)  # which holds busy writers off, and completes the graph

    def read_journal(self, work: Callable[[Transaction], T]) -> T:
        def unless_copying(transaction: Neo4jTransaction) -> T:
            if transaction.state.is_copying:
                raise unfinished_restore(self.name)
            return work(transaction)

        with self._session() as session:
            self._ask_leader(session)
            results = self._read_unlocked(session, unless_copying, needs_graph=False)
            return results[0] if results else self._locked(session, "", unless_copying)

    def write(self, work: Callable[[Transaction], T], who: str = "") -> T:
        def if_ready(transaction: Neo4jTransaction) -> list[T]:
            return [work(transaction)] if transaction.state.is_ready else []

        with self._session() as session:
            while True:
                if self._make_ready(session, who).head == EMPTY:
                    self._prepare_database(session)
                if results := self._locked(session, who, if_ready):
                    return results[0]

    def restore(self, backup: Journal, who: str) -> None:
        with self._session() as session:
            self._builder(session, who).restore(backup)

    def rebuild(self, who: str) -> None:
        with self._session() as session:
            self._builder(session, who).rebuild()

    def ask(self, cypher: str, parameters: dict[str, Any], seconds: float, max_rows: int) -> Answer:
        @neo4j.unit_of_work(timeout=seconds)
        def run(managed: neo4j.ManagedTransaction, rebuilds: int) -> Answer | None:
            try:
                result = managed.run(cypher, parameters)
                rows = [_plain(dict(record)) for record in result.fetch(max_rows)]
            except Neo4jError as error:
                if "TimedOut" in str(error.code) or "Terminated" in str(error.code):
                    raise InputError(too_slow(seconds)) from None
                if isinstance(error, ClientError) or is_out_of_memory(error):
                    raise InputError(f"The query cannot be run: {error.message}") from None
                raise
            answer = Answer(list(result.keys()), rows, [])
            result.consume()
            return answer if stored_state(managed, self.name).rebuilds == rebuilds else None

        if self.read(self._deriver.has_expired):
            with suppress(StoreError):  # the account may only read; `verdict_until` then tells what has expired
                self.write(lambda transaction: self._deriver.update(transaction, []))
        with self._session() as session:
            while True:  # again, if a rebuild began meanwhile
                if answer := session.execute_read(run, self._make_ready(session, "").rebuilds):
                    return answer

    def close(self) -> None:
        self._driver.close()
        self._memories.clear()

    def _read_unlocked(
        self, session: neo4j.Session, work: Callable[[Neo4jTransaction], T], needs_graph: bool
    ) -> list[T]:
        """Neo4j lets a reader see commits made while it reads, so a result counts only if the log stood still."""

        def stood_still(managed: neo4j.ManagedTransaction, before: StoredState) -> bool:
            after = stored_state(managed, self.name)
            return after == before if needs_graph else after.head == before.head

        def attempt(managed: neo4j.ManagedTransaction) -> list[T]:
            transaction = Neo4jTransaction(managed, self.name, self._memories, self._deriver)
            if needs_graph and not transaction.state.is_ready:
                return []
            try:
                result = work(transaction)
            except (Neo4jError, DriverError):
                raise
            except Exception:
                if stood_still(managed, transaction.state):
                    raise
                return []
            return [result] if stood_still(managed, transaction.state) else []

        for _ in range(_UNLOCKED_READ_ATTEMPTS):
            if results := session.execute_read(attempt):
                return results
        return []

    def _locked(self, session: neo4j.Session, who: str, work: Callable[[Neo4jTransaction], T]) -> T:
        watch = LockWatch(self._new_session, self.name, who)

        @neo4j.unit_of_work(metadata=watch.metadata)
        def run(managed: neo4j.ManagedTransaction) -> T:
            with watch.watching():
                take_lock(managed)
            try:
                return work(Neo4jTransaction(managed, self.name, self._memories, self._deriver))
            except Neo4jError as error:
                if is_out_of_memory(error):  # the driver would try the same again
                    raise explain(error, self.name) from None
                raise

        return session.execute_write(run)

    def _ask_leader(self, session: neo4j.Session) -> StoredState:
        """Asking a cluster's leader stops the session's later reads from seeing an old state.

        So no bookmark need outlive its session. It would be stale if the server's data were put back from a copy.
        """
        return session.execute_write(stored_state, self.name)

    def _make_ready(self, session: neo4j.Session, who: str) -> StoredState:
        """Bring the graph of an older release up to date, or help to finish one that is half built."""
        while True:
            state = self._ask_leader(session)
            if state.is_ready:
                return state
            if state.is_copying:
                raise unfinished_restore(self.name)
            self._builder(session, who).complete()

    def _builder(self, session: neo4j.Session, who: str) -> Builder:
        def query(cypher: str, **parameters: Any) -> list[Row]:
            return session.execute_read(rows_of, cypher, parameters)

        if not self._ask_leader(session).is_being_built:  # else whoever began has done it
            self._prepare_database(session)
        return Builder(self.name, partial(self._locked, session, who), query)

    def _prepare_database(self, session: neo4j.Session) -> None:
        def holds_foreign_items(managed: neo4j.ManagedTransaction) -> bool:
            has_items = managed.run("MATCH (n:Item) RETURN 1 LIMIT 1").single() is not None
            return has_items and stored_state(managed, self.name).head == EMPTY

        def create_indexes(managed: neo4j.ManagedTransaction) -> None:
            for index in JOURNAL_INDEXES + ITEM_INDEXES + KIND_INDEXES + DERIVED_INDEXES:
                managed.run(index.statement()).consume()

        if session.execute_write(holds_foreign_items):
            raise StoreError(f"The database at {self.name} holds another program's data. Use an empty database.")
        try:
            session.execute_write(create_indexes)
        except ClientError as error:
            if "AlreadyExists" not in str(error.code):  # another client created them at the same moment
                raise
        session.execute_write(lambda managed: managed.run("CALL db.awaitIndexes(300)").consume())

    @contextmanager
    def _session(self) -> Iterator[neo4j.Session]:
        try:
            if not self._connected:
                self._connect()
            with self._new_session() as session:
                yield session
        except (Neo4jError, DriverError) as error:
            raise explain(error, self.name) from None

    def _new_session(self) -> neo4j.Session:
        return self._driver.session(database=self._database, fetch_size=_ROWS_AT_A_TIME)

    def _connect(self) -> None:
        """Fails at once, where a managed transaction would keep retrying."""
        try:
            self._driver.verify_connectivity()
        except (DriverError, ValueError, OverflowError, OSError):
            raise unreachable(self._uri, self.name) from None
        with self._new_session() as session, suppress(ClientError):  # an account may be barred from procedures
            editions = session.run("CALL dbms.components() YIELD edition RETURN edition")
            self._may_be_a_cluster = "community" not in editions.value()
            self._database = editions.consume().database  # naming it saves a look-up in every session
        self._connected = True


def _plain(value: Any) -> Any:
    if isinstance(value, neo4j.graph.Path):
        return {"nodes": _plain(list(value.nodes)), "relationships": _plain(list(value.relationships))}
    if isinstance(value, neo4j.graph.Relationship):
        return {"type": value.type, **value}
    if isinstance(value, neo4j.graph.Node | dict):
        return {name: _plain(part) for name, part in value.items()}
    if isinstance(value, list):
        return [_plain(part) for part in value]
    return value.to_native() if hasattr(value, "to_native") else value
