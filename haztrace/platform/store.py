"""What both stores offer, and the one way a change set is committed to either."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple, TypeVar

from haztrace.errors import ConflictError, DamagedLogError, InputError, Problem, in_terminal, joined
from haztrace.graph_schema.matrices import DEFAULT_MATRIX, Matrix, matrix_from_setting
from haztrace.graph_schema.values import Value
from haztrace.platform import clock
from haztrace.platform.change_sets import THE_LOG, ChangeSet, Operation, clashes
from haztrace.platform.graph import Graph, Row
from haztrace.platform.journal import Entry, Head, Header, Journal, chained, seal, unbroken
from haztrace.platform.projection import Projection

T = TypeVar("T")


class Recorded(NamedTuple):
    header: Header
    operation: Operation


class Answer(NamedTuple):
    """The result of a user's own query."""

    columns: list[str]
    rows: list[Row]
    warnings: list[str]


class Deriver(ABC):
    """Keeps the derived properties of items. The rules for them are in a higher layer, so a store is given one."""

    @abstractmethod
    def update(self, transaction: "Transaction", entries: Sequence[Entry] | None, also: Collection[str] = ()) -> int:
        """Derive again what these entries or the clock may have changed, or with None all. Returns how many items."""

    @abstractmethod
    def affected(self, transaction: "Transaction", operations: Sequence[Operation]) -> set[str]:
        """The items whose properties these operations may have changed. They are the last that the graph took."""

    @abstractmethod
    def has_expired(self, transaction: "Transaction") -> bool:
        """Whether the clock has passed the time for which any item's properties hold."""

    @abstractmethod
    def fill(self, transaction: "Transaction", ids: Collection[str]) -> int:
        """Derive the properties of these items. Returns how many they are."""


class Transaction(ABC):
    """One consistent view of a log. A log that does not exist yet looks empty, with the head EMPTY."""

    head: Head
    deriver: Deriver
    memory: dict[Hashable, Any]  # a cache for queries, kept until the graph is rebuilt
    frozen_at: datetime | None = None  # set in a view of the past
    is_known_intact = False  # whether the chain has been checked, with no write by others since
    first_graph: tuple[Head, Projection] | None = None  # set by a large write into an empty graph
    _settings: tuple[Head, dict[str, Value]] | None = None

    def now(self) -> datetime:
        return self.frozen_at or clock.now()

    @property
    @abstractmethod
    def graph(self) -> Graph: ...

    @abstractmethod
    def entries(self, after: int = 0) -> Iterator[Entry]:
        """The stored entries in order, unchecked."""

    @abstractmethod
    def lines_about(self, ids: Collection[str]) -> list[tuple[str, str]]:
        """The header and the line of each operation on these items or their links, oldest first."""

    @abstractmethod
    def operation_index(self) -> Iterator[tuple[int, int, str, str]]:
        """(seq, position, item, other) of every stored operation: the index that lines_about uses."""

    @abstractmethod
    def append(self, entry: Entry) -> None:
        """Add the entry to the journal and move the head. The caller has brought the graph up to it."""

    @abstractmethod
    def update_derived(self) -> None:
        """Bring the derived properties up to the head. Call it before reading them."""

    def note_committed(self) -> None:
        """A change set and its consequences have been appended."""
        self.update_derived()

    def history(self, ids: Collection[str], only_links: Collection[str] | None = None) -> list[Recorded]:
        """The operations on these items and their links. With `only_links`, links of other types may be left out."""
        lines = self.lines_about(ids)
        if only_links is not None:
            lines = [(header, line) for header, line in lines if not _is_other_link(line, only_links)]
        try:
            headers = {line: Header.from_line(line) for line in {header for header, _ in lines}}
            return [Recorded(headers[header], Operation.from_line(line)) for header, line in lines]
        except ValueError:
            raise DamagedLogError("The journal holds an entry that is not in haztrace's format.") from None

    def whole_journal(self) -> Iterator[Entry]:
        return unbroken(self.entries(), until=self.head)

    def require_intact(self) -> None:
        """Raise DamagedLogError unless the whole chain verifies. Call it before anything is signed or issued.

        Ordinary reads take the graph, the settings and an item's history on trust. This hashes every line but
        parses only those that may be settings, so it is many times quicker than `verify`.
        """
        if self.is_known_intact:
            return
        settings = []
        for entry in chained(self.entries(), until=self.head):
            settings += [line for line in entry.lines if '"configure"' in line and _is_setting(line)]
        if settings != [line for _, line in self.lines_about([THE_LOG])]:
            raise DamagedLogError("The journal's index of the log's settings was altered.")
        self.is_known_intact = True

    def settings(self) -> dict[str, Value]:
        """What the `configure` operations have set."""
        if self._settings is None or self._settings[0] != self.head:
            latest = {}
            for _, operation in self.history([THE_LOG]):
                for name, (_old, new) in operation.fields.items():
                    latest[name] = new
            self._settings = self.head, {name: value for name, value in latest.items() if value is not None}
        return dict(self._settings[1])

    def matrix(self) -> Matrix:
        return matrix_from_setting(str(self.settings().get("matrix", DEFAULT_MATRIX.name)))


def _is_other_link(line: str, types: Collection[str]) -> bool:
    """It looks at the text alone, because parsing is most of the cost of a history."""
    return line.startswith('{"op":"link"') and not any(name in line for name in types)


def _is_setting(line: str) -> bool:
    try:
        return Operation.from_line(line).item == THE_LOG
    except ValueError:
        return False


Planner = Callable[[Transaction], Sequence[Operation]]
FollowUp = Callable[[Transaction, Sequence[Operation]], Sequence[Operation]]


class Store(ABC):
    name: str  # for messages; never holds a password

    @abstractmethod
    def read(self, work: Callable[[Transaction], T]) -> T:
        """Run `work` on one state of the log. It may be run again, so it must be safe to repeat."""

    def read_journal(self, work: Callable[[Transaction], T]) -> T:
        """Like `read`, for work that leaves the graph alone. It runs even if the graph is old or half built."""
        return self.read(work)

    @abstractmethod
    def write(self, work: Callable[[Transaction], T], who: str = "") -> T:
        """Run `work` as the only writer, keeping all of it or none. It too may be run again.

        Those who have to wait are told that `who` is writing.
        """

    @abstractmethod
    def restore(self, backup: Journal, who: str) -> None:
        """Load a journal into a log that has never held an item. Nobody can read a part of it."""

    @abstractmethod
    def rebuild(self, who: str) -> None:
        """Build the graph again from the journal."""

    def is_empty_file(self) -> bool:
        """Whether the log's place is taken by a file of 0 bytes, which may be a log that lost its content."""
        return False

    @abstractmethod
    def ask(self, cypher: str, parameters: dict[str, Any], seconds: float, max_rows: int) -> Answer:
        """Run a user's query, read-only and time-limited, returning at most `max_rows`."""

    @abstractmethod
    def close(self) -> None: ...

    def commit(self, change: ChangeSet, revalidate: Planner | None = None, follow_up: FollowUp | None = None) -> Head:
        """Write a change set, or raise ConflictError if it clashes with a later entry.

        If anyone has written since its author looked, `revalidate` plans its operations again. `follow_up` gives
        the operations that follow from it, which become a second entry. Both run while the log is locked.
        """
        return self.write(lambda transaction: _commit(transaction, change, revalidate, follow_up), change.who)


def _commit(
    transaction: Transaction, change: ChangeSet, revalidate: Planner | None, follow_up: FollowUp | None
) -> Head:
    later = list(transaction.entries(after=change.based_on)) if transaction.head.seq != change.based_on else []
    for entry in later:
        if entry.header.uid == change.uid:
            return entry.head
    refuse_clashes(change.operations, later)
    if later and revalidate:
        change = replace(change, operations=revalidate(transaction))
        refuse_clashes(change.operations, later)
    if change.operations:
        append_change(transaction, change)
        consequences = follow_up(transaction, change.operations) if follow_up else ()
        if consequences:
            seen = transaction.head.seq
            append_change(transaction, ChangeSet(change.who, f"Follows from entry {seen}", consequences, seen))
        transaction.note_committed()
    return transaction.head


def refuse_clashes(operations: Sequence[Operation], later: Iterable[Entry]) -> None:
    """Raise ConflictError if a later entry changed something that the operations depend on."""
    for entry in later:
        clashing = list(dict.fromkeys(clashes(operations, entry.operations)))
        if clashing:
            raise ConflictError(
                f"{entry.header.who} changed " + joined(", ", clashing[:5]) + f" in the meantime (entry {entry.seq}), "
                "so nothing was written. Look at that change, then make yours again."
            )


def append_change(transaction: Transaction, change: ChangeSet) -> None:
    """Apply a change set to the graph, and add it to the journal."""
    entry = seal(change, transaction.head, clock.now())
    result = transaction.graph.apply(entry)
    if result:
        transaction.first_graph = entry.head, result
    transaction.append(entry)


def require_vacant(transaction: Transaction, wanted: Head, name: str) -> None:
    """Refuse to restore the journal with the head `wanted` over a log. `init` alone recorded nothing worth keeping."""
    if transaction.head == wanted:
        raise occupied(name, "this log")
    if transaction.head.seq > 1 or not transaction.graph.is_empty():
        raise occupied(name)


def occupied(name: str, what: str = "a log") -> InputError:
    """The refusal to restore over a log."""
    return InputError(f"{name} already holds {what}. Restore into a new file or an empty database.")


def configure_matrix(matrix: Matrix) -> Operation:
    """The first operation of every log."""
    return Operation("configure", THE_LOG, fields={"matrix": (None, matrix.setting)})


def too_slow(seconds: float) -> str:
    remedy = "Narrow it" + in_terminal(", or allow more time with --timeout") + "."
    return Problem(f"The query was stopped after {seconds:g} seconds.", remedy)
