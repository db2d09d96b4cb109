"""The Neo4j store: connections, managed transactions and readable errors."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

import neo4j
import neo4j.graph
from neo4j.exceptions import AuthError, ClientError, DriverError, Neo4jError

from haztrace.errors import InputError, StoreError, command
from haztrace.graph_schema.indexes import ITEM_INDEXES, KIND_INDEXES
from haztrace.platform.journal import EMPTY
from haztrace.platform.neo4j_transaction import JOURNAL_INDEXES, Memories, Neo4jTransaction, stored_state
from haztrace.platform.projection import GRAPH_VERSION
from haztrace.platform.settings import Neo4jLogin
from haztrace.platform.store import Answer, Store, Transaction, too_slow

T = TypeVar("T")

_UNLOCKED_READ_ATTEMPTS = 3
_ROWS_AT_A_TIME = 10_000
logging.getLogger("neo4j").addHandler(logging.NullHandler())  # else its retry notes land on the user's screen


class Neo4jStore(Store):
    def __init__(self, uri: str, login: Neo4jLogin) -> None:
        self.name = uri
        self._database = login.database
        self._bookmarks = neo4j.GraphDatabase.bookmark_manager()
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
            raise InputError(f"{uri} is not a Neo4j address. Write it like neo4j://server:7687.") from None

    def read(self, work: Callable[[Transaction], T]) -> T:
        """Neo4j lets a reader see commits made while it reads, so a read counts only if the head did not move."""

        def attempt(managed: neo4j.ManagedTransaction) -> list[T]:
            transaction = self._begin(managed, lock=False)
            if transaction.graph_version != GRAPH_VERSION:
                return []
            try:
                result = work(transaction)
            except (Neo4jError, DriverError):
                raise
            except Exception:
                if stored_state(managed, self.name).head == transaction.head:
                    raise
                return []
            return [result] if stored_state(managed, self.name).head == transaction.head else []

        with self._session() as session:
            if self._may_be_a_cluster:
                self._sync_with_leader(session)
            for _ in range(_UNLOCKED_READ_ATTEMPTS):
                if results := session.execute_read(attempt):
                    return results[0]
        return self.write(work)  # which holds busy writers off, and brings an older graph up to date

    def write(self, work: Callable[[Transaction], T]) -> T:
        with self._session() as session:
            if self._sync_with_leader(session):
                self._prepare_database(session)
            return session.execute_write(lambda managed: work(self._begin(managed, lock=True)))

    def ask(self, cypher: str, parameters: dict[str, Any], seconds: float, max_rows: int) -> Answer:
        @neo4j.unit_of_work(timeout=seconds)
        def run(managed: neo4j.ManagedTransaction) -> Answer:
            try:
                result = managed.run(cypher, parameters)
                rows = [_plain(dict(record)) for record in result.fetch(max_rows)]
            except Neo4jError as error:
                if "TimedOut" in str(error.code) or "Terminated" in str(error.code):
                    raise InputError(too_slow(seconds)) from None
                if isinstance(error, ClientError) or "Memory" in str(error.code):
                    raise InputError(f"The query cannot be run: {error.message}") from None
                raise
            return Answer(list(result.keys()), rows, [])

        with self._session() as session:
            self._sync_with_leader(session)
            return session.execute_read(run)

    def close(self) -> None:
        self._driver.close()
        self._memories.clear()

    def _begin(self, managed: neo4j.ManagedTransaction, lock: bool) -> Neo4jTransaction:
        return Neo4jTransaction(managed, self.name, lock, self._memories)

    def _sync_with_leader(self, session: neo4j.Session) -> bool:
        """Return whether there is no log yet. Asking a cluster's leader stops later reads from seeing an old state."""

        def upgrade(managed: neo4j.ManagedTransaction) -> None:
            transaction = self._begin(managed, lock=True)
            if transaction.graph_version < GRAPH_VERSION:
                transaction.rebuild_graph()

        head, version, _ = session.execute_write(lambda managed: stored_state(managed, self.name))
        if version > GRAPH_VERSION:
            raise StoreError(f"A newer haztrace built the graph at {self.name}. Upgrade haztrace.")
        if version < GRAPH_VERSION:
            self._prepare_database(session)
            session.execute_write(upgrade)
        return head == EMPTY

    def _prepare_database(self, session: neo4j.Session) -> None:
        def holds_foreign_items(managed: neo4j.ManagedTransaction) -> bool:
            has_items = managed.run("MATCH (n:Item) RETURN 1 LIMIT 1").single() is not None
            return has_items and stored_state(managed, self.name).head == EMPTY

        def create_indexes(managed: neo4j.ManagedTransaction) -> None:
            for index in JOURNAL_INDEXES + ITEM_INDEXES + KIND_INDEXES:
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
        except AuthError:
            raise StoreError(
                f"Neo4j at {self.name} refused the user name or password. Check NEO4J_USERNAME and NEO4J_PASSWORD."
            ) from None
        except Neo4jError as error:
            raise StoreError(f"Neo4j at {self.name} refused: {' '.join(str(error.message).split())}") from None
        except DriverError:
            raise StoreError(
                f"The connection to Neo4j at {self.name} was lost. When the server is back, "
                + command("history")
                + " shows whether your change arrived."
            ) from None

    def _new_session(self) -> neo4j.Session:
        return self._driver.session(
            database=self._database, bookmark_manager=self._bookmarks, fetch_size=_ROWS_AT_A_TIME
        )

    def _connect(self) -> None:
        """Fails at once, where a managed transaction would keep retrying."""
        try:
            self._driver.verify_connectivity()
        except (DriverError, ValueError, OverflowError, OSError):
            raise StoreError(f"Cannot reach Neo4j at {self.name}. Check the address and that it is running.") from None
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
