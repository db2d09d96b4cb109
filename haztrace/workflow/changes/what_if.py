"""Trying a change, or revised files, on a copy of the log."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import TypeVar

from haztrace.analysis.changes.obstacles import obstacles
from haztrace.analysis.changes.statuses import TO_BE_MADE
from haztrace.analysis.changes.verification import suspect_links_in
from haztrace.analysis.evidence.verdict_rules import test_stale
from haztrace.analysis.ordering import in_order
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.errors import InputError, command
from haztrace.graph_schema.kinds import KINDS
from haztrace.platform.change_sets import ChangeSet, Operation
from haztrace.platform.scratch_store import ScratchStore
from haztrace.platform.store import Store, Transaction
from haztrace.queries.changes.attachments import items_named
from haztrace.queries.changes.hazard_states import hazard_states, live_nodes
from haztrace.queries.changes.impact_loader import hazards_reached
from haztrace.queries.changes.impact_results import HazardShift, WhatIf
from haztrace.queries.changes.loading import StoredChange
from haztrace.queries.changes.lookup import load_change
from haztrace.queries.results import Link
from haztrace.queries.rows import Rows
from haztrace.queries.snapshots import whole_log
from haztrace.workflow.changes.implementing import edit_operations
from haztrace.workflow.consequences import consequences

T = TypeVar("T")
Importer = Callable[[Store], Sequence[str]]  # writes to the copy, and returns warnings


def what_if(transaction: Transaction, typed: str | None, importer: Importer | None = None) -> WhatIf:
    """What the change that a user named, and then the importer, would do. Nothing is written to the log."""
    change = None if typed is None else _change_to_try(transaction, typed)
    with copy_with(transaction, change) as store:
        warnings = importer(store) if importer else ()
        return read_at_same_time(store, transaction, lambda after: _compare(transaction, after, warnings))


def _change_to_try(transaction: Transaction, typed: str) -> StoredChange:
    change = load_change(transaction, typed)
    if change.status not in TO_BE_MADE:
        cause = f"{change.id} is {change.status}, so there is nothing left to try."
        raise InputError(f"{cause} See " + command("diff") + ".")
    problems = obstacles(change)
    if problems:
        raise InputError(*(f"{change.id} cannot be tried. " + problem for problem in problems))
    return change


@contextmanager
def copy_with(transaction: Transaction, change: StoredChange | None) -> Iterator[Store]:
    """A copy of the log in memory, with the edits of the change made."""
    with closing(ScratchStore("the trial copy", transaction, None, None)) as store:
        if change:
            trial = ChangeSet("what-if", change.id, edit_operations(change), transaction.head.seq)
            store.commit(trial, follow_up=consequences)
        yield store


def read_at_same_time(store: Store, original: Transaction, work: Callable[[Transaction], T]) -> T:
    """In a view of the past, a test must not fall due between before and after."""

    def read(transaction: Transaction) -> T:
        transaction.frozen_at = original.frozen_at
        return work(transaction)

    return store.read(read)


def _compare(before: Transaction, after: Transaction, warnings: Sequence[str]) -> WhatIf:
    old = whole_log(before)
    new = whole_log(after)
    operations: list[Operation] = []
    for entry in after.entries(after=before.head.seq):
        operations += entry.operations
    written = {operation.item for operation in operations if operation.verb in ("add", "edit")}
    written -= {operation.item for operation in operations if operation.kind and KINDS[operation.kind].managed}

    named = set(items_named(operations))
    shown = set(hazards_reached(before, live_nodes(before, named)))
    shown.update(hazards_reached(after, live_nodes(after, named)))
    titles = {}
    critical = set()
    for node in old.of_kind("Hazard") + new.of_kind("Hazard"):
        titles[node.id] = node.title
        if old.matrix.is_safety_critical(node.fields):
            critical.add(node.id)
        if _verdict(old, node.id) != _verdict(new, node.id):
            shown.add(node.id)

    earlier = hazard_states(before, shown)
    later = hazard_states(after, shown)
    shifts = []
    for item in in_order(shown):
        shifts.append(HazardShift(item, titles[item], item in critical, earlier.get(item), later.get(item)))
    suspect = set(suspect_links_in(new.graph)).difference(suspect_links_in(old.graph))
    return WhatIf(
        hazards=Rows(sorted(shifts, key=lambda shift: shift.before == shift.after)),
        edited=in_order(written & old.graph.nodes.keys()),
        added=in_order(written - old.graph.nodes.keys()),
        stale_tests=in_order(_stale_tests(new) - _stale_tests(old)),
        suspect_links=Rows(Link(*link, suspect=True) for link in sorted(suspect)),
        warnings=tuple(warnings),
    )


def _verdict(log: LogSnapshot, hazard: str) -> str | None:
    return log.assessment.verdict(hazard) if hazard in log.graph.nodes else None


def _stale_tests(log: LogSnapshot) -> set[str]:
    return {finding.item for finding in log.findings_of(test_stale)}
