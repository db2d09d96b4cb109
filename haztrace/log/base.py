"""What every part of HazardLog shares: the store, the user, and the one way to read and to write."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from datetime import datetime
from typing import TYPE_CHECKING, Concatenate, ParamSpec, Self, TypeVar

from haztrace.errors import InputError, Problem, StoreError, in_terminal
from haztrace.graph_schema.text import parse_text
from haztrace.platform import settings
from haztrace.platform.change_sets import ChangeSet, Operation
from haztrace.platform.collector import collector_paused
from haztrace.platform.journal import EMPTY, Head
from haztrace.platform.locations import open_store
from haztrace.platform.store import Planner, Transaction
from haztrace.queries.derived.deriver import RuleDeriver
from haztrace.queries.results import Receipt

if TYPE_CHECKING:
    from haztrace.workflow.edits import Plan

P = ParamSpec("P")
T = TypeVar("T")
FilePath = str | os.PathLike[str]

_IF_IT_HELD_A_LOG = "If it held a log, that is lost, and must be restored from a backup."


class LogBase:
    def __init__(
        self, location: FilePath | None = None, *, user: str | None = None, auth: tuple[str, str] | None = None
    ) -> None:
        """Open the log in a file or at a Neo4j address. `haztrace.open` explains the parameters."""
        self._store = open_store(settings.log_location(location), RuleDeriver(), auth)
        self._user = user
        self._seen: int | None = None  # the entry that a page showed, and so the default of `based_on`
        self._withheld: list[Operation] | None = None  # in a dry run, it takes what would be written

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.disconnect()

    def disconnect(self) -> None:
        """Release the connection or the memory. Nothing is lost, because every write is saved at once."""
        self._store.close()

    @property
    def location(self) -> str:
        """The log's file or Neo4j address. It never holds a password."""
        return self._store.name

    def exists(self) -> bool:
        """Whether a log has been started at this location."""
        return self._store.read(lambda transaction: transaction.head != EMPTY)

    @property
    def _who(self) -> str:
        return settings.user_name(self._user)

    def _scratch(self, until: int | None = None, frozen_at: datetime | None = None) -> Self:
        """A copy in memory of the entries up to `until`: read-only if it is frozen at a time, else free to change."""
        from haztrace.platform.scratch_store import ScratchStore

        other = copy(self)
        other._seen = None
        other._store = self._read_in_bulk(
            lambda transaction: ScratchStore(self.location, transaction, until, frozen_at)
        )
        return other

    def _head(self) -> Head:
        return self._read(lambda transaction: transaction.head)

    def _require_log(self) -> None:
        self._head()

    def _read(self, work: Callable[Concatenate[Transaction, P], T], *arguments: P.args, **options: P.kwargs) -> T:
        """Call `work` with a transaction on the log as it stands, followed by the arguments."""
        return self._store.read(lambda transaction: work(self._existing(transaction), *arguments, **options))

    def _existing(self, transaction: Transaction) -> Transaction:
        if transaction.head != EMPTY:
            return transaction
        remedy = in_terminal("Name one with --log, or run `haztrace init`.", "Start the log first.")
        if self._store.is_empty_file():
            remedy = f"The file is empty (0 bytes). {_IF_IT_HELD_A_LOG} " + remedy
        raise StoreError(Problem(f"There is no log at {self.location}.", remedy))

    def _read_in_bulk(
        self, work: Callable[Concatenate[Transaction, P], T], *arguments: P.args, **options: P.kwargs
    ) -> T:
        """A read that may load most of the log."""
        with collector_paused():
            return self._read(work, *arguments, **options)

    def _issue(self, work: Callable[Concatenate[Transaction, P], T], *arguments: P.args, **options: P.kwargs) -> T:
        """A read whose result others will rely on, such as a report. The journal must verify."""

        def if_intact(transaction: Transaction) -> T:
            transaction.require_intact()
            return work(transaction, *arguments, **options)

        return self._read_in_bulk(if_intact)

    def _require_intact(self) -> None:
        self._read_in_bulk(Transaction.require_intact)

    def _judge(self, work: Callable[Concatenate[Transaction, P], T], *arguments: P.args, **options: P.kwargs) -> T:
        """A read that needs every finding. The fault trees are solved beforehand, so that nobody waits for them."""
        from haztrace.queries.fault_trees.facts import load_trees_ahead, solve_trees

        solve_trees(self._read_in_bulk(load_trees_ahead))
        return self._read_in_bulk(work, *arguments, **options)

    def _edit(self, plan: Callable[[Transaction], Plan], why: str, based_on: int | None = None) -> Receipt:
        """An ordinary edit. Any editor may make it, but it cannot change what only a workflow step may change."""
        from haztrace.workflow.edits import Plan

        def checked(transaction: Transaction) -> Plan:
            operations, warnings = plan(transaction)
            return Plan(self._allowed(transaction, operations), warnings)

        return self._write(checked, why, based_on)

    def _allowed(self, transaction: Transaction, operations: Sequence[Operation]) -> Sequence[Operation]:
        from haztrace.workflow import permissions

        permissions.require_ordinary_edit(transaction, self._who, operations)
        return operations

    def _step(
        self,
        why: str,
        plan: Callable[Concatenate[Transaction, str, P], Plan],
        /,
        *arguments: P.args,
        **options: P.kwargs,
    ) -> Receipt:
        """A workflow step whose `plan` takes a transaction and the user's name, followed by the arguments."""
        return self._act(lambda transaction: plan(transaction, self._who, *arguments, **options), why)

    def _act(self, plan: Callable[[Transaction], Plan], why: str, based_on: int | None = None) -> Receipt:
        """A workflow step, whose plan checks the user's role. It is signed, so the journal must verify."""
        self._require_intact()
        return self._write(plan, why, based_on)

    def _write(self, plan: Callable[[Transaction], Plan], why: str, based_on: int | None) -> Receipt:
        """Write what `plan` gives. It is planned again if anyone writes in between."""

        def prepare(transaction: Transaction) -> tuple[Plan, Head, int]:
            seen = based_on
            if seen is None:
                seen = self._seen or transaction.head.seq
            if not 1 <= seen <= transaction.head.seq:
                raise InputError(f"This log has no entry {based_on}. Take `at_entry` from `show`.")
            return plan(transaction), transaction.head, seen

        (operations, warnings), head, seen = self._read(prepare)
        if self._withheld is not None:
            self._withheld += operations
        if not operations or self._withheld is not None:
            return Receipt(False, head.seq, head.hash, tuple(warnings))
        receipt = self._commit(operations, why, seen, lambda transaction: plan(transaction).operations)
        return replace(receipt, warnings=(*warnings, *receipt.warnings))

    def _commit(
        self, operations: Sequence[Operation], why: str, based_on: int, revalidate: Planner | None = None
    ) -> Receipt:
        """Write the operations. The receipt's warnings describe their consequences, such as a lapsed approval."""
        from haztrace.workflow.consequences import consequences, describe

        followed: list[Operation] = []

        def follow_up(transaction: Transaction, applied: Sequence[Operation]) -> list[Operation]:
            followed[:] = consequences(transaction, applied)
            return followed

        warnings = []
        if based_on == EMPTY.seq and self._store.is_empty_file():
            warnings.append(f"{self.location} was an empty file, so a new log was started. {_IF_IT_HELD_A_LOG}")
        head = self._store.commit(ChangeSet(self._who, parse_text(why), operations, based_on), revalidate, follow_up)
        return Receipt(True, head.seq, head.hash, (*warnings, *describe(followed)))


def as_tuple(names: Iterable[str]) -> tuple[str, ...]:
    """The names as a tuple. A single string counts as one name."""
    return (names,) if isinstance(names, str) else tuple(names)


def as_texts(fields: Mapping[str, str | float | None]) -> dict[str, str]:
    """The values as a user would type them. None becomes empty, which clears a field."""
    return {name: "" if value is None else str(value) for name, value in fields.items()}
