"""The embedded store's graph: kglite in this process, following the journal, with a disposable snapshot."""

import hashlib
import json
from abc import abstractmethod
from collections.abc import Hashable
from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import Any, cast

import kglite

from haztrace.errors import InputError, StoreError
from haztrace.graph_schema.indexes import ITEM_INDEXES
from haztrace.platform.collector import collector_paused
from haztrace.platform.files import replacing
from haztrace.platform.graph import Graph, Row
from haztrace.platform.journal import EMPTY, Entry, Head, by_size, unbroken
from haztrace.platform.notices import Progress
from haztrace.platform.projection import GRAPH_VERSION
from haztrace.platform.store import Answer, Transaction, too_slow

SNAPSHOT_AFTER = 500  # operations; fewer replay about as fast as a snapshot loads
_MOST_UNDERIVED = 20_000  # operations; past these, everything is derived again
_SNAPSHOT_VERSION = f"haztrace derived graph {GRAPH_VERSION} kglite {kglite.__version__}"


class LocalJournal(Transaction):
    @abstractmethod
    def position_of(self, entry_hash: str) -> int | None: ...


class EmbeddedGraph:
    def __init__(self, snapshot: Path | None) -> None:
        kglite.set_query_warning_policy("silent")  # it warns of every link type that the log does not use yet
        self.graph = Graph(self._run)
        self.head = EMPTY
        self.memory: dict[Hashable, Any] = {}
        self._snapshot = snapshot
        self._engine: kglite.KnowledgeGraph | None = None
        self._unsaved = 0
        self._underived: list[Entry] | None = None  # applied since the last deriving; None if nothing is derived
        self._underived_operations = 0
        self._rewound: set[str] = set()  # in a copy, the items whose derived properties are still those of its source

    def copy_of(self, other: "EmbeddedGraph") -> None:
        """Start as a copy of the other, which has caught up with its journal."""
        assert other._engine is not None
        self._engine = other._engine.copy()
        self.head = other.head
        self._underived = None if other._underived is None else list(other._underived)
        self._rewound = set(other._rewound)

    def note_rewound(self, head: Head, affected: set[str]) -> None:
        self.head = head
        self._rewound |= affected

    def catch_up(self, journal: LocalJournal) -> None:
        """Bring the graph up to the journal's head, starting from the snapshot if that helps."""
        if self._engine is None or not _contains(journal, self.head):
            self._engine = self._load_snapshot(journal)
        if self._engine is None:
            self.start_empty()
        if self.head != journal.head:
            try:
                self._replay(journal)
            except BaseException:
                self.forget()
                raise

    @collector_paused()
    def _replay(self, journal: LocalJournal) -> None:
        missing = unbroken(journal.entries(after=self.head.seq), self.head, until=journal.head)
        progress = Progress("Replaying the journal")
        for entries in by_size(missing):
            self.graph.replay(entries)
            for entry in entries:
                self.note_applied(entry)
            progress.reached(self.head.seq, journal.head.seq)

    def note_applied(self, entry: Entry) -> None:
        self.head = entry.head
        self._unsaved += len(entry.lines)
        self._underived_operations += len(entry.lines)
        if self._underived_operations > _MOST_UNDERIVED:
            self._underived = None
        elif self._underived is not None:
            self._underived.append(entry)

    def update_derived(self, journal: LocalJournal, even_if_unwritten: bool = False) -> None:
        """A replay leaves this until it is needed, so a question that reads no derived property does not wait."""
        self.catch_up(journal)
        if self._underived == [] and not self._rewound and not even_if_unwritten:
            return
        derived = journal.deriver.update(journal, self._underived, self._rewound)
        if derived >= SNAPSHOT_AFTER:  # the next program should not have to do as much again
            self._unsaved += derived
        self._note_derived()

    def _note_derived(self) -> None:
        self._underived = []
        self._rewound = set()
        self._underived_operations = 0

    def start_empty(self) -> None:
        self._engine = kglite.KnowledgeGraph()
        self.head = EMPTY
        self._unsaved = 0
        self._underived = None
        for index in ITEM_INDEXES:
            self._run(index.statement(), {})
        for name in ("verdict_since", "verdict_until"):  # every write asks what has expired
            self._run(f"CREATE RANGE INDEX haztrace_Item_{name} FOR (n:Item) ON (n.{name})", {})

    def forget(self) -> None:
        self._engine = None

    def delete_snapshot(self) -> None:
        if self._snapshot:
            with suppress(OSError):
                self._snapshot.unlink()

    @property
    def is_worth_saving(self) -> bool:
        return self._engine is not None and self._snapshot is not None and self._unsaved >= SNAPSHOT_AFTER

    def save_if_worthwhile(self) -> None:
        if not self.is_worth_saving or self._underived != []:
            return
        assert self._engine is not None and self._snapshot is not None
        self._unsaved = 0
        payload = self._engine.to_bytes()
        with suppress(OSError), replacing(self._snapshot) as file:  # a read-only folder only costs time
            file.write(json.dumps([*self.head, _checksum(self.head, payload)]).encode() + b"\n")
            file.write(payload)

    def ask(self, cypher: str, parameters: Row, seconds: float, max_rows: int) -> Answer:
        from concurrent.futures import Future

        assert self._engine is not None
        frozen = self._engine.freeze()
        outcome = Future[Answer]()

        def run() -> None:
            try:
                view = frozen.cypher(cypher, params=parameters, timeout_ms=max(1, int(seconds * 1000)))
                rows = [{name: _plain(value) for name, value in row.items()} for row in view.head(max_rows).to_list()]
                outcome.set_result(Answer(view.columns, rows, [w for w in view.warnings if "hops" in w]))
            except kglite.CypherTimeoutError:
                outcome.set_exception(TimeoutError())
            except BaseException as error:  # a panic in the engine too
                outcome.set_exception(InputError(f"The query cannot be run: {error}"))

        Thread(target=run, daemon=True).start()  # kglite does not look at the clock inside every expression
        try:
            return outcome.result(timeout=seconds + 0.5)
        except TimeoutError:
            raise InputError(too_slow(seconds)) from None

    def _run(self, cypher: str, parameters: Row) -> list[Row]:
        assert self._engine is not None
        try:
            return cast(kglite.ResultView, self._engine.cypher(cypher, params=parameters, timeout_ms=0)).to_list()
        except kglite.KgError as error:
            self.forget()
            raise StoreError(f"The embedded graph engine failed: {error}") from error

    def _load_snapshot(self, journal: LocalJournal) -> kglite.KnowledgeGraph | None:
        """The snapshot, unless it is missing, damaged, from another release or from another log."""
        if self._snapshot is None:
            return None
        with suppress(OSError, ValueError, TypeError, OverflowError, kglite.KgError), self._snapshot.open("rb") as file:
            seq, entry_hash, checksum = json.loads(file.readline(300))
            head = Head(seq, entry_hash)
            payload = file.read()
            if checksum == _checksum(head, payload) and _contains(journal, head):
                engine = kglite.from_bytes(payload)
                self.head = head
                self._unsaved = 0
                self._note_derived()
                return engine
        return None


def _contains(journal: LocalJournal, head: Head) -> bool:
    return head in (EMPTY, journal.head) or journal.position_of(head.hash) == head.seq


def _checksum(head: Head, payload: bytes) -> str:
    digest = hashlib.sha256(f"{_SNAPSHOT_VERSION} {head.seq} {head.hash}".encode())
    digest.update(payload)
    return digest.hexdigest()


def _plain(value: Any) -> Any:
    """A returned node, link or path in the shape that the Neo4j store gives."""
    if isinstance(value, list):
        return [_plain(part) for part in value]
    if not isinstance(value, dict):
        return value
    if value.keys() == {"id", "labels", "properties"}:
        return {name: part for name, part in value["properties"].items() if name != "type"}
    if value.keys() == {"id", "start", "end", "type", "properties"}:
        return {"type": value["type"], **value["properties"]}
    is_item = value.get("type") == "Item" and "fingerprint" in value
    return {name: _plain(part) for name, part in value.items() if not (is_item and name == "type")}
