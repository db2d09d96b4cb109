"""Trying a change, or revised files, on a copy of the log."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import TypeVar

from haztrace.analysis.rules.evidence import TEST_STALE
from haztrace.errors import InputError
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.records import LinkKey
from haztrace.platform.changes import ChangeSet
from haztrace.platform.scratch_store import ScratchStore
from haztrace.platform.store import Store, Transaction
from haztrace.queries.changes.dossier import TO_BE_MADE, Dossier, load_change
from haztrace.queries.changes.impact_results import HazardShift, WhatIf
from haztrace.queries.changes.reach import Reach
from haztrace.queries.changes.states import hazard_states, live_nodes
from haztrace.queries.results import Link
from haztrace.queries.rows import Rows
from haztrace.queries.survey import Survey
from haztrace.queries.views import in_order
from haztrace.workflow.changes.implementing import edit_operations
from haztrace.workflow.consequences import consequences

T = TypeVar("T")
Importer = Callable[[Store], Sequence[str]]  # writes to the copy, and returns warnings


def what_if(transaction: Transaction, typed: str | None, importer: Importer | None = None) -> WhatIf:
    change = None if typed is None else load_change(transaction, typed)
    if change and change.status not in TO_BE_MADE:
        raise InputError(f"{change.id} is {change.status}, so there is nothing left to try. See `haztrace diff`.")
    if change and (obstacles := change.obstacles()):
        raise InputError(*(f"{change.id} cannot be tried. {problem}" for problem in obstacles))
    with copy_with(transaction, change) as store:
        warnings = importer(store) if importer else ()
        return read_at_same_time(store, transaction, lambda after: _compare(transaction, after, warnings))


@contextmanager
def copy_with(transaction: Transaction, change: Dossier | None) -> Iterator[Store]:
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
    old, new = Survey(before), Survey(after)
    operations = [operation for entry in after.entries(after=before.head.seq) for operation in entry.operations]
    written = {operation.item for operation in operations if operation.verb in ("add", "edit")}
    written -= {operation.item for operation in operations if operation.kind and KINDS[operation.kind].managed}
    moved = {item for operation in operations for item in (operation.item, operation.to) if item}
    reached = {
        hazard
        for transaction in (before, after)
        for hazard in Reach(transaction, live_nodes(transaction, moved), {}).of_kind("Hazard")
    }
    hazards = {node.id: node for survey in (old, new) for node in survey.of_kind("Hazard")}
    candidates = reached | {hazard for hazard in hazards if _verdict(old, hazard) != _verdict(new, hazard)}
    earlier, later = hazard_states(before, candidates), hazard_states(after, candidates)
    critical = {
        node.id
        for survey in (old, new)
        for node in survey.of_kind("Hazard")
        if old.matrix.is_safety_critical(node.fields)
    }
    shifts = [
        HazardShift(item, hazards[item].title, item in critical, earlier.get(item), later.get(item))
        for item in in_order(candidates)
    ]
    return WhatIf(
        hazards=Rows(sorted(shifts, key=lambda shift: shift.before == shift.after)),
        edited=in_order(written & old.graph.nodes.keys()),
        added=in_order(written - old.graph.nodes.keys()),
        stale_tests=in_order(_stale_tests(new) - _stale_tests(old)),
        suspect_links=Rows(Link(*link, suspect=True) for link in sorted(_suspect_links(new) - _suspect_links(old))),
        warnings=tuple(warnings),
    )


def _verdict(survey: Survey, hazard: str) -> str | None:
    return survey.assessment.verdict(hazard) if hazard in survey.graph.nodes else None


def _stale_tests(survey: Survey) -> set[str]:
    return {gap.item for gap in survey.assessment.gaps if gap.rule == TEST_STALE}


def _suspect_links(survey: Survey) -> set[LinkKey]:
    return {link for link in survey.graph.edges if survey.graph.changed_ends(link)}
