"""Restoring a Neo4j log and rebuilding its graph, in transactions of a bounded size.

The log's node records the stage and how much of it is done, in the same transaction as each batch. So the work
resumes after a kill, several programs can share it, and nobody reads the log until the stage is removed.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import groupby
from typing import Any, Protocol, TypeVar

from haztrace.errors import Problem, StoreError, command
from haztrace.platform.graph import Row
from haztrace.platform.journal import EMPTY, FORMAT_VERSION, Entry, Head, Journal, chained, unbroken
from haztrace.platform.neo4j_transaction import Neo4jTransaction, StoredState, read_entries
from haztrace.platform.notices import Progress
from haztrace.platform.projection import GRAPH_VERSION
from haztrace.platform.store import occupied, require_vacant

T = TypeVar("T")
Place = tuple[Entry, int]  # an operation, as its entry and its position there

BATCH_OPERATIONS = 2000
_BATCH_CHARACTERS = 2_000_000

# The stages, in order. A rebuild has only those from CLEARING on.
DISCARDING = "discarding the journal"
COPYING = "copying the journal"
CLEARING = "clearing the graph"
REPLAYING = "replaying the journal"

_DELETE_JOURNAL = "MATCH (n:JournalEntry|JournalOperation) WITH n LIMIT $size DELETE n RETURN count(*) AS count"
_DELETE_LINKS = """MATCH (n:Item) WITH n LIMIT $size MATCH (n)-[l]-() WITH DISTINCT l LIMIT $size
    DELETE l RETURN count(*) AS count"""
_DELETE_ITEMS = "MATCH (n:Item) WITH n LIMIT $size DETACH DELETE n RETURN count(*) AS count"
_NEXT_ITEMS = "MATCH (n:Item) WHERE n.id > $after RETURN n.id AS id ORDER BY n.id LIMIT $size"


class Locked(Protocol):
    def __call__(self, work: Callable[[Neo4jTransaction], T], /) -> T:
        """Run `work` in one transaction that holds the log's lock, whatever state the log is in."""


class _Overtaken(Exception):
    """Another program has moved the work on to another stage."""


class Builder:
    def __init__(self, name: str, locked: Locked, query: Callable[..., list[Row]]) -> None:
        """`query` reads in a transaction of its own."""
        self._name = name
        self._locked = locked
        self._query = query

    def restore(self, backup: Journal) -> None:
        """Load the backup, or go on with it from where an earlier attempt stopped."""

        def start(transaction: Neo4jTransaction) -> None:
            state = transaction.state
            if state.restoring == backup.head.hash:
                return
            if state.head != EMPTY and state.stage:
                raise occupied(self._name)
            require_vacant(transaction, backup.head, self._name)
            transaction.mark(restoring=backup.head.hash, format=FORMAT_VERSION, **EMPTY._asdict())
            _begin_stage(transaction, DISCARDING)

        self._locked(start)
        self.complete(backup)

    def rebuild(self) -> None:
        """Build the graph again, unless that is under way already. A damaged journal leaves the graph as it is."""
        state = self._state()
        if not state.is_being_built and not state.is_copying:
            self._begin_rebuild(state)
        self.complete()

    def complete(self, backup: Journal | None = None) -> None:
        """Do whatever remains before the log can be read."""
        while True:
            state = self._state()
            if state.graph_version > GRAPH_VERSION:
                raise StoreError(f"A newer haztrace built the graph at {self._name}. Upgrade haztrace.")
            if backup and state.restoring != backup.head.hash and state.head != backup.head:
                raise StoreError(f"Someone else has restored into {self._name}, or written to it, in the meantime.")
            if state.is_ready:
                return
            try:
                self._do_stage(state, backup)
            except _Overtaken:
                continue

    def _do_stage(self, state: StoredState, backup: Journal | None) -> None:
        if state.is_copying:
            if backup is None:
                raise unfinished_restore(self._name)
            if state.stage == DISCARDING:
                self._discard_journal(state)
            else:
                self._copy_journal(state, backup)
        elif not state.is_being_built:
            self._begin_rebuild(state)
        elif state.stage == CLEARING:
            self._clear_graph(state)
        else:
            self._replay(state)
            self._finish(state)

    def _begin_rebuild(self, state: StoredState) -> None:
        for _ in chained(self._entries(state.head), until=state.head):
            pass

        def start(transaction: Neo4jTransaction) -> None:
            if transaction.state.rebuilds == state.rebuilds:
                _begin_stage(transaction, CLEARING)

        self._locked(start)

    def _discard_journal(self, state: StoredState) -> None:
        """It holds only the entry of `init`, or part of another backup."""
        while self._step(state, partial(_delete, _DELETE_JOURNAL)):
            pass
        self._step(state, lambda transaction: _begin_stage(transaction, COPYING))

    def _copy_journal(self, state: StoredState, backup: Journal) -> None:
        def finish(transaction: Neo4jTransaction) -> None:
            transaction.mark(**backup.head._asdict())
            _begin_stage(transaction, CLEARING)

        self._in_batches(state, backup.entries(), backup.operations, Neo4jTransaction.store_operations)
        self._step(state, finish)

    def _clear_graph(self, state: StoredState) -> None:
        def delete_some(transaction: Neo4jTransaction) -> int:
            return _delete(_DELETE_LINKS, transaction) or _delete(_DELETE_ITEMS, transaction)

        progress = Progress(CLEARING.capitalize())
        total = self._count("Item")
        while self._step(state, delete_some):
            progress.reached(total - self._count("Item"), total)
        self._step(state, lambda transaction: _begin_stage(transaction, REPLAYING))

    def _replay(self, state: StoredState) -> None:
        entries = unbroken(self._entries(state.head), until=state.head)
        self._in_batches(state, entries, self._count("JournalOperation"), _replay_operations)

    def _finish(self, state: StoredState) -> None:
        """The graph is whole, and nobody can read it yet."""
        while self._step(state, _derive_next):
            pass
        self._step(state, _make_readable)

    def _in_batches(
        self,
        state: StoredState,
        entries: Iterable[Entry],
        total: int,
        write: Callable[[Neo4jTransaction, list[Place]], None],
    ) -> None:
        """Write each operation that the stage has not yet written."""

        def write_the_rest(batch: list[Place], start: int, transaction: Neo4jTransaction) -> int:
            done = transaction.state.done
            if done < start + len(batch):
                write(transaction, batch[done - start :])
                done = start + len(batch)
                transaction.mark(done=done)
            return done

        progress = Progress(state.stage.capitalize())
        done = state.done
        start = 0
        for batch in _batches(entries):
            if done < start + len(batch):
                done = self._step(state, partial(write_the_rest, batch, start))
                progress.reached(done, total)
            start += len(batch)

    def _step(self, state: StoredState, work: Callable[[Neo4jTransaction], T]) -> T:
        """One transaction of the stage that began as `state`."""

        def if_still_due(transaction: Neo4jTransaction) -> T:
            if transaction.state.rebuilds != state.rebuilds:
                raise _Overtaken
            return work(transaction)

        return self._locked(if_still_due)

    def _state(self) -> StoredState:
        return self._locked(lambda transaction: transaction.state)

    def _entries(self, head: Head) -> Iterator[Entry]:
        """The journal up to `head`. Others may add to it meanwhile."""
        return read_entries(self._query, 0, head.seq)

    def _count(self, label: str) -> Any:
        return self._query(f"MATCH (n:{label}) RETURN count(n) AS count")[0]["count"]


def unfinished_restore(name: str) -> StoreError:
    """The error for using a log that holds only part of a backup."""
    remedy = "If it is still running, wait for it. If not, run " + command("restore", "FILE") + " again to finish it."
    return StoreError(Problem(f"A restore into {name} has not finished.", remedy))


def _begin_stage(transaction: Neo4jTransaction, stage: str) -> None:
    transaction.mark(
        stage=stage, done=0, derived_to=None, graph_version=GRAPH_VERSION, rebuilds=transaction.state.rebuilds + 1
    )


def _make_readable(transaction: Neo4jTransaction) -> None:
    transaction.mark(stage=None, done=None, derived_to=None, restoring=None, rebuilds=transaction.state.rebuilds + 1)


def _derive_next(transaction: Neo4jTransaction) -> bool:
    """Derive the properties of the next batch of items. Returns whether there was one."""
    rows = transaction.graph.query(_NEXT_ITEMS, after=transaction.state.derived_to, size=BATCH_OPERATIONS)
    if rows:
        transaction.deriver.fill(transaction, [row["id"] for row in rows])
        transaction.mark(derived_to=rows[-1]["id"])
    return bool(rows)


def _delete(cypher: str, transaction: Neo4jTransaction) -> int:
    return int(transaction.graph.query(cypher, size=BATCH_OPERATIONS)[0]["count"])


def _replay_operations(transaction: Neo4jTransaction, places: list[Place]) -> None:
    parts = []
    for _, group in groupby(places, key=lambda place: place[0].seq):
        of_one_entry = list(group)
        entry, first = of_one_entry[0]
        parts.append(entry.part(first, first + len(of_one_entry)))
    transaction.graph.replay(parts)


def _batches(entries: Iterable[Entry]) -> Iterator[list[Place]]:
    """One import is one entry, so a batch may end in the middle of an entry."""
    batch: list[Place] = []
    characters = 0
    for entry in entries:
        for position, line in enumerate(entry.lines):
            batch.append((entry, position))
            characters += len(line)
            if len(batch) >= BATCH_OPERATIONS or characters >= _BATCH_CHARACTERS:
                yield batch
                batch = []
                characters = 0
    if batch:
        yield batch
