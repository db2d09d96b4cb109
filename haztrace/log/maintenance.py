"""The log as a whole: starting, verifying and copying it."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from haztrace.errors import RESTORE_ADVICE, DamagedLogError, InputError, Problem, in_terminal
from haztrace.graph_schema.matrices import DEFAULT_MATRIX
from haztrace.log.base import FilePath, LogBase
from haztrace.platform.collector import collector_paused
from haztrace.platform.journal import EMPTY
from haztrace.platform.store import Transaction, configure_matrix
from haztrace.queries.results import Receipt, Verification

T = TypeVar("T")


class Maintenance(LogBase):
    def init(self, matrix: str = DEFAULT_MATRIX.name) -> Receipt:
        """Start an empty log. `matrix` is the name of a built-in risk matrix, or of a file that defines one."""
        from haztrace.ingest.hazards.matrices.choosing import choose_matrix

        operation = configure_matrix(choose_matrix(matrix))
        if self.exists():
            remedy = in_terminal("Name another with --log.", "Reload the page to see it.")
            raise InputError(Problem(f"There is already a log at {self.location}.", remedy))
        return self._commit([operation], "Start the log", EMPTY.seq)

    def verify(self, *, rebuild: bool = False, head: str | None = None) -> Verification:
        """Check that the journal is unaltered, and that the items and links agree with it.

        `rebuild` first builds the items and links again from the journal. `head` is the hash printed on a report,
        which the journal must then contain.
        """
        from haztrace.platform.verification import find_problems, parse_head
        from haztrace.queries.derived.verifying import wrongly_derived

        wanted = None if head is None else parse_head(head)
        if rebuild:
            self._read_journal(lambda transaction: None)
            self._store.rebuild(self._who_if_known)
        try:
            found, problems = self._read_in_bulk(
                lambda transaction: (transaction.head, find_problems(transaction, wanted, wrongly_derived))
            )
        except DamagedLogError as error:
            found, problems = EMPTY, [f"{error} {RESTORE_ADVICE}"]
        return Verification(found.seq, found.hash, tuple(problems))

    def backup(self, file: FilePath, *, force: bool = False) -> Receipt:
        """Write the whole log, with its history, to a text file.

        An existing backup is replaced only if this log contains all its history, or with `force`.
        """
        from haztrace.platform.backup import write_backup

        return Receipt(True, *self._read_journal(lambda transaction: write_backup(transaction, Path(file), force)))

    def restore(self, file: FilePath) -> Receipt:
        """Load a backup into this log, which must hold no items. If that is interrupted, call it again."""
        from haztrace.platform.backup import open_backup

        backup = open_backup(Path(file))
        self._store.restore(backup, self._who_if_known)
        return Receipt(True, *backup.head)

    @property
    def _who_if_known(self) -> str:
        """For work that records no name, and so must not fail for want of one."""
        try:
            return self._who
        except InputError:
            return ""

    def _read_journal(self, work: Callable[[Transaction], T]) -> T:
        with collector_paused():
            return self._store.read_journal(lambda transaction: work(self._existing(transaction)))
