"""The one object that the command line and users' scripts call."""

import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Self, TypeVar

from haztrace.errors import RESTORE_ADVICE, ConflictError, DamagedLogError, InputError, StoreError
from haztrace.graph_schema.dates import DateOrder
from haztrace.graph_schema.kinds import kind_named
from haztrace.graph_schema.matrices import DEFAULT_MATRIX, matrix_named
from haztrace.graph_schema.text import clean, parse_text
from haztrace.ingest.batch import ImportOptions
from haztrace.ingest.planning import plan_import
from haztrace.ingest.reading import read_files
from haztrace.platform import settings
from haztrace.platform.backup import restore_backup, write_backup
from haztrace.platform.changes import ChangeSet, Operation
from haztrace.platform.journal import EMPTY, Head
from haztrace.platform.locations import open_store
from haztrace.platform.store import Transaction, configure_matrix
from haztrace.platform.verification import find_problems
from haztrace.queries import adhoc, checks, history, items, trace
from haztrace.queries.results import (
    Details,
    Event,
    Finding,
    ImportReport,
    Item,
    Network,
    QueryResult,
    Receipt,
    Rows,
    Trace,
    Verification,
)
from haztrace.workflow import edits

T = TypeVar("T")
FilePath = str | os.PathLike[str]
_IMPORT_ATTEMPTS = 5


class HazardLog:
    """A hazard log on either store. Every call sees the log as it stands at that moment."""

    def __init__(
        self, location: FilePath | None = None, *, user: str | None = None, auth: tuple[str, str] | None = None
    ) -> None:
        self._store = open_store(settings.log_location(location), auth)
        self._user = user

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.disconnect()

    def disconnect(self) -> None:
        """Release the connection or the memory. Every write is already safe."""
        self._store.close()

    @property
    def location(self) -> str:
        return self._store.name

    def exists(self) -> bool:
        return self._store.read(lambda transaction: transaction.head != EMPTY)

    def init(self, matrix: str = DEFAULT_MATRIX.name) -> Receipt:
        """Start a log with a risk matrix."""
        operation = configure_matrix(matrix_named(matrix))
        if self.exists():
            raise InputError(f"There is already a log at {self.location}. Name another with --log.")
        return Receipt(True, *self._commit([operation], "Start the log", EMPTY.seq))

    def import_files(
        self,
        *files: FilePath,
        sheet: str | None = None,
        kind: str | None = None,
        prefix: str = "",
        date_order: DateOrder | None = None,
        encoding: str | None = None,
        overwrite: bool = False,
        dry_run: bool = False,
        why: str = "",
    ) -> ImportReport:
        """Import all the files as one change set, or none of them. Starts the log if there is none."""
        if not files:
            raise InputError("There is nothing to import. Name one or more files.")
        if date_order not in (None, "dmy", "mdy"):
            raise InputError(f"'{date_order}' is not a date order. Use dmy or mdy.")
        paths = [Path(file) for file in files]
        options = ImportOptions(sheet, kind and kind_named(kind).name, clean(prefix), date_order, encoding, overwrite)
        why = why or f"Import {', '.join(sorted(path.name for path in paths))}"

        def plan(transaction: Transaction) -> tuple[Sequence[Operation], ImportReport, Head]:
            matrix = transaction.matrix()
            operations, report = plan_import(transaction, read_files(paths, matrix, options))
            start = [configure_matrix(matrix)] if transaction.head == EMPTY else []
            return start + operations, report, transaction.head

        def attempt() -> ImportReport:
            operations, report, head = self._store.read(plan)
            if operations and not dry_run:
                self._commit(operations, why, head.seq)
            return report

        for _ in range(_IMPORT_ATTEMPTS - 1):
            with suppress(ConflictError):  # the next plan sees the other change, and spares it
                return attempt()
        return attempt()

    def list(self, kind: str, *, retired: bool = False) -> Rows[Item]:
        """The live items of a kind, or its retired ones."""
        return self._read(items.list_items, kind_named(kind), retired)

    def show(self, item: str) -> Details:
        return self._read(items.show, item)

    def search(self, text: str, *, kind: str | None = None) -> Rows[Item]:
        """The live items that hold every word, in any field and any case."""
        return self._read(items.search, text, kind_named(kind) if kind else None)

    def trace(self, item: str) -> Trace:
        return self._read(trace.trace, item)

    def check(self) -> Rows[Finding]:
        return self._read(checks.check)

    def network(self) -> Network:
        """Every live item and link."""
        return self._read(items.whole_network)

    def history(self, item: str | None = None) -> Rows[Event]:
        """The changes to one item and its links, or to the whole log, oldest first."""
        return self._read(history.history, item)

    def cypher(self, query: str, parameters: Mapping[str, Any] | None = None, *, timeout: float = 10) -> QueryResult:
        """Run a read-only query for at most `timeout` seconds."""
        self._require_log()
        return adhoc.run_cypher(self._store, query, parameters or {}, timeout)

    def set(
        self, item: str, fields: Mapping[str, str | float | None], *, why: str = "", based_on: int | None = None
    ) -> Receipt:
        """Set fields; None or blank clears one. `based_on` is `at_entry` of the `show` that the edit relies on."""
        texts = {name: "" if value is None else str(value) for name, value in fields.items()}
        return self._edit(lambda transaction: edits.set_fields(transaction, item, texts), why, based_on)

    def link(self, from_id: str, type: str, to_id: str, *, why: str = "") -> Receipt:
        return self._edit(lambda transaction: edits.link(transaction, from_id, type, to_id), why)

    def unlink(self, from_id: str, type: str, to_id: str, *, why: str = "") -> Receipt:
        return self._edit(lambda transaction: edits.unlink(transaction, from_id, type, to_id), why)

    def review(self, item: str, other: str | None = None, *, why: str = "", based_on: int | None = None) -> Receipt:
        """Confirm that an item's suspect links still hold: all of them, or those with one other item."""
        return self._edit(lambda transaction: edits.review(transaction, item, other), why, based_on)

    def retire(self, item: str, *, why: str = "") -> Receipt:
        return self._edit(lambda transaction: edits.set_retired(transaction, item, True), why)

    def reinstate(self, item: str, *, why: str = "") -> Receipt:
        return self._edit(lambda transaction: edits.set_retired(transaction, item, False), why)

    def verify(self, *, rebuild: bool = False) -> Verification:
        """Check the hash chain and that the graph is the journal's result, after rebuilding the graph if asked."""
        if rebuild:
            self._require_log()
            self._store.write(lambda transaction: transaction.rebuild_graph())
        try:
            head, problems = self._read(lambda transaction: (transaction.head, find_problems(transaction)))
        except DamagedLogError as error:
            head, problems = EMPTY, [f"{error} {RESTORE_ADVICE}"]
        return Verification(head.seq, head.hash, tuple(problems))

    def backup(self, file: FilePath) -> Receipt:
        return Receipt(True, *self._read(write_backup, Path(file)))

    def restore(self, file: FilePath) -> Receipt:
        """Load a backup into this store, which must hold no items."""
        return Receipt(True, *restore_backup(self._store, Path(file)))

    def _require_log(self) -> None:
        self._read(lambda _: None)

    def _read(self, work: Callable[..., T], *arguments: object) -> T:
        def on_existing_log(transaction: Transaction) -> T:
            if transaction.head == EMPTY:
                raise StoreError(f"There is no log at {self.location}. Name one with --log, or run `haztrace init`.")
            return work(transaction, *arguments)

        return self._store.read(on_existing_log)

    def _edit(self, plan: Callable[[Transaction], edits.Plan], why: str, based_on: int | None = None) -> Receipt:
        def prepare(transaction: Transaction) -> tuple[edits.Plan, Head, int]:
            seen = transaction.head.seq if based_on is None else based_on
            if not 1 <= seen <= transaction.head.seq:
                raise InputError(f"This log has no entry {based_on}. Take `at_entry` from `show`.")
            return plan(transaction), transaction.head, seen

        (operations, warnings), head, seen = self._read(prepare)
        if operations:
            head = self._commit(operations, why, seen)
        return Receipt(bool(operations), head.seq, head.hash, tuple(warnings))

    def _commit(self, operations: Sequence[Operation], why: str, based_on: int) -> Head:
        return self._store.commit(ChangeSet(settings.user_name(self._user), parse_text(why), operations, based_on))
