"""What the log knows that bears on each of the six judgements. The judging is left to a person."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta

from haztrace.graph_schema.areas.changes import CHANGED_UNDER, JUDGEMENTS
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.changes.concerned import worst_severity
from haztrace.queries.changes.dossier import Dossier, all_dossiers
from haztrace.queries.changes.edits import Edit, text_of
from haztrace.queries.changes.impact_results import Ids, Impact
from haztrace.queries.rows import Result, Rows
from haztrace.queries.views import in_order

RECENT = timedelta(days=365)


@dataclass(frozen=True)
class RecentChange(Result):
    date: str
    change: str | None  # None for edits made outside any change
    who: str
    why: str
    items: Ids


@dataclass(frozen=True)
class RiskComparison(Result):
    previous: str | None  # the baseline; None for the log as it stands
    abbreviated_allowed: bool | None  # None until a person has answered on new hazards and exposure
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
    id: str
    worst_severity: str | None
    facts: Mapping[str, tuple[str, ...]]  # for each judgement
    recent_changes: Rows[RecentChange]
    comparison: RiskComparison
    at_entry: int


def significance_of(transaction: Transaction, change: Dossier, impact: Impact, risk: RiskComparison) -> Significance:
    nodes = transaction.graph.nodes(impact.paths)
    worst = worst_severity(change.matrix, (nodes[item] for item in impact.hazards + impact.accidents))
    recent = _recent_changes(transaction, change, nodes)
    facts = (
        _consequence(change, impact, worst),
        _novelty(nodes),
        _complexity(impact),
        _monitoring(impact, nodes),
        _reversibility(change),
        _additionality(impact, recent),
    )
    by_judgement = {name: tuple(filter(None, known)) for name, known in zip(JUDGEMENTS, facts, strict=True)}
    return Significance(change.id, worst, by_judgement, recent, risk, transaction.head.seq)


def _recent_changes(transaction: Transaction, change: Dossier, touched: Mapping[str, Node]) -> Rows[RecentChange]:
    """Entries of the last year that changed the meaning of anything that this change touches."""
    since = (transaction.now() - RECENT).date().isoformat()
    edited = [node.id for node in touched.values() if node.changed_at >= since and node.kind != "Change"]
    steps = ((other.id, other.step("implemented")) for other in all_dossiers(transaction))
    changes = {step.added_seq: other for other, step in steps if step}
    entries: dict[int, RecentChange] = {}
    for header, operation in transaction.history(edited) if edited else ():
        if operation.verb != "edit" or header.time < since or changes.get(header.seq) == change.id:
            continue
        edits = (Edit("", name, str(old or ""), str(new or "")) for name, (old, new) in operation.fields.items())
        if any(edit.is_material(touched[operation.item].kind) for edit in edits):
            items = (*(entries[header.seq].items if header.seq in entries else ()), operation.item)
            entries[header.seq] = RecentChange(header.time[:10], changes.get(header.seq), header.who, header.why, items)
    return Rows(entries[seq] for seq in sorted(entries, reverse=True))


def _named(label: str, ids: Ids) -> str:
    return f"{label}: {listing(ids)}." if ids else ""


def _consequence(change: Dossier, impact: Impact, worst: str | None) -> list[str]:
    beside = [
        hazard.id + (f" (severity {hazard.severity})" if hazard.severity else "") for hazard in impact.indirect_hazards
    ]
    indirectly = _named("Hazards that it touches indirectly", tuple(beside))
    if not impact.hazards:
        return [indirectly or "It reaches no hazard in the log."]
    names = {rank.code: rank.name for rank in change.matrix.severities}
    return [
        f"The worst severity reached is {worst} {names[worst]}." if worst else "",
        _named("Safety Critical Items", tuple(hazard.id for hazard in impact.ranked_hazards if hazard.safety_critical)),
        _named("Hazards with no severity", tuple(hazard.id for hazard in impact.ranked_hazards if not hazard.severity)),
        _named("Accidents", impact.accidents),
        indirectly,
    ]


def _novelty(nodes: Mapping[str, Node]) -> list[str]:
    foreseen = {text_of(nodes[item], "predefined_changes"): item for item in reversed(in_order(nodes))}
    facts = [f"Predefined changes of {item}: {text}" for text, item in foreseen.items() if text]
    return facts or ["No equipment that it touches has predefined changes."]


def _complexity(impact: Impact) -> list[str]:
    counts = {
        "targets": impact.changed,
        "locations": impact.locations,
        "requirements": impact.requirements,
        "hazards": impact.hazards,
        "tests to run again": impact.retests,
    }
    elsewhere = tuple(hazard.id for hazard in impact.ranked_hazards if hazard.other_subsystem)
    return [
        ", ".join(f"{name}: {len(things)}" for name, things in counts.items()).capitalize() + ".",
        _named("Hazards of other systems", elsewhere),
        _named("SRACs", impact.sracs),
    ]


def _monitoring(impact: Impact, nodes: Mapping[str, Node]) -> list[str]:
    watched = tuple(item for item in impact.hazards if nodes[item].fields.keys() & {"threshold", "mtthe"})
    periodic = tuple(test for test in impact.tests if "interval_days" in nodes[test].fields)
    return [
        _named("Hazards with a rate threshold of their own", watched)
        or "No hazard reached has its own rate threshold.",
        _named("Periodic tests", periodic),
        _named("Requirements that no test covers", impact.uncovered_requirements),
    ]


def _reversibility(change: Dossier) -> list[str]:
    versions = [edit for edit in change.edits if edit.field in ("version", "hardware_version")]
    moves = dict.fromkeys(f"{edit.field} from {edit.old or 'none'} to {edit.new or 'none'}" for edit in versions)
    undescribed = tuple(edit.item for edit in change.edits if edit.field == CHANGED_UNDER)
    return [
        *(f"It moves the {move}." for move in moves),
        _named("The log does not say what changes in", undescribed) or "The log keeps every value that it replaces.",
    ]


def _additionality(impact: Impact, recent: Rows[RecentChange]) -> list[str]:
    facts = [
        f"{entry.date}: {entry.change or 'an edit outside any change'} changed {listing(entry.items)}."
        for entry in recent
    ]
    facts += [
        f"{other.id} is {other.status} and shares {listing(other.shared)}." for other in impact.overlapping_changes
    ]
    return facts or ["Nothing that it touches has changed in the last year, and no other open change overlaps it."]
