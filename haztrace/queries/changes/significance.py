"""Loading the facts for the judgements of a change's significance."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import timedelta

from haztrace.analysis.changes.change import Change
from haztrace.analysis.changes.edits import Edit
from haztrace.analysis.changes.significance import SignificanceBasis, facts_by_judgement
from haztrace.analysis.changes.statuses import IMPLEMENTED
from haztrace.graph_schema.records import Node
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.changes.impact_results import Ids, Impact
from haztrace.queries.changes.loading import all_changes
from haztrace.queries.rows import Result, Rows

RECENT = timedelta(days=365)


@dataclass(frozen=True)
class RecentChange(Result):
    """An entry of the last year that changed the meaning of items that a change touches."""

    date: str
    change: str | None  # None for edits made outside any change
    who: str
    why: str
    items: Ids


@dataclass(frozen=True)
class RiskComparison(Result):
    """The risk after a change, set against the previous condition."""

    previous: str | None  # the baseline; None for the log as it stands
    abbreviated_allowed: bool | None  # None without rates, or without answers on new hazards and exposure
    reasons: tuple[str, ...]
    new_hazards: Ids
    higher_severity: Ids
    exposure: float | None  # afterwards, as a multiple of what it was
    quantified: Ids  # the hazards behind the figures
    unquantified: Ids
    mtthe_before: float | None
    mtthe_after: float | None
    total_risk_before: float | None  # adjusted to the new exposure
    total_risk_after: float | None


@dataclass(frozen=True)
class Significance(Result):
    """What the log knows that helps a person to judge whether a change is significant."""

    id: str
    worst_severity: str | None
    facts: Mapping[str, tuple[str, ...]]  # for each judgement
    recent_changes: Rows[RecentChange]
    comparison: RiskComparison
    at_entry: int


def significance_of(transaction: Transaction, change: Change, impact: Impact, risk: RiskComparison) -> Significance:
    """The facts on a change whose impact and risk are worked out already."""
    indirect = [hazard.id for hazard in impact.indirect_hazards]
    nodes = transaction.graph.nodes([*impact.paths, *indirect])
    touched = {item: nodes[item] for item in impact.paths}
    recent = _recent_changes(transaction, change, touched)
    basis = SignificanceBasis(
        touched=list(touched.values()),
        hazards=[nodes[item] for item in impact.hazards],
        indirect_hazards=[nodes[item] for item in indirect],
        accidents=[nodes[item] for item in impact.accidents],
        tests=[nodes[item] for item in impact.tests],
        hazards_of_other_systems=[hazard.id for hazard in impact.ranked_hazards if hazard.other_subsystem],
        sracs=impact.sracs,
        uncovered_requirements=impact.uncovered_requirements,
        counts={
            "targets": len(impact.changed),
            "locations": len(impact.locations),
            "requirements": len(impact.requirements),
            "hazards": len(impact.hazards),
            "tests to run again": len(impact.retests),
        },
        recent_changes=[(entry.date, entry.change, entry.items) for entry in recent],
        overlaps=[(other.id, other.status, other.shared) for other in impact.overlapping_changes],
    )
    facts = facts_by_judgement(change, basis)
    return Significance(change.id, basis.worst_severity(change.matrix), facts, recent, risk, transaction.head.seq)


def _recent_changes(transaction: Transaction, change: Change, touched: Mapping[str, Node]) -> Rows[RecentChange]:
    """Newest first, and without the implementation of the change itself."""
    since = (transaction.now() - RECENT).date().isoformat()
    edited = [node.id for node in touched.values() if node.changed_at >= since and node.kind != "Change"]
    if not edited:
        return Rows()
    implemented_by = _implementations(transaction)
    entries: dict[int, RecentChange] = {}
    for header, operation in transaction.history(edited):
        made_under = implemented_by.get(header.seq)
        if header.time < since or made_under == change.id or not _is_material(operation, touched):
            continue
        entry = entries.get(header.seq) or RecentChange(header.time[:10], made_under, header.who, header.why, ())
        entries[header.seq] = replace(entry, items=(*entry.items, operation.item))
    return Rows(entries[seq] for seq in sorted(entries, reverse=True))


def _implementations(transaction: Transaction) -> dict[int, str]:
    """The id of each implemented change, by the entry of the journal that implemented it."""
    changes = {}
    for change in all_changes(transaction):
        step = change.step(IMPLEMENTED)
        if step:
            changes[step.added_seq] = change.id
    return changes


def _is_material(operation: Operation, nodes: Mapping[str, Node]) -> bool:
    if operation.verb != "edit":
        return False
    for name, (old, new) in operation.fields.items():
        if Edit(operation.item, name, str(old or ""), str(new or "")).is_material(nodes[operation.item].kind):
            return True
    return False
