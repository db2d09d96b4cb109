"""Where each change stands, and what keeps it from its next step."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from haztrace.graph_schema.areas.changes import JUDGEMENTS
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.changes.dossier import (
    APPROVED,
    ASSESSED,
    IMPLEMENTED,
    PROPOSED,
    TO_BE_MADE,
    Dossier,
    all_dossiers,
    load_change,
)
from haztrace.queries.changes.edits import record_of, text_of
from haztrace.queries.changes.reach import Reach
from haztrace.queries.changes.verification import verification_gaps
from haztrace.queries.rows import Json, Result, Rows
from haztrace.queries.views import in_order

NEXT_COMMAND = {PROPOSED: "assess", ASSESSED: "approve", APPROVED: "implement", IMPLEMENTED: "verify"}


@dataclass(frozen=True)
class ChangeSummary(Result):
    id: str
    title: str
    change_type: str | None
    status: str
    targets: tuple[str, ...]
    implemented_on: str | None


@dataclass(frozen=True)
class EditView(Result):
    item: str
    field: str
    old: str
    new: str
    state: str  # proposed, made, or overtaken by a later edit


@dataclass(frozen=True)
class StepView(Result):
    step: str
    who: str
    time: str
    why: str
    lapsed: bool  # the change has been altered since


@dataclass(frozen=True)
class AssessmentView(Result):
    significant: bool
    judgements: Mapping[str, str]
    hazards: tuple[str, ...]
    comparison: Json  # a RiskComparison as it was then


@dataclass(frozen=True)
class ChangeDetails(ChangeSummary):
    description: str
    files: tuple[str, ...]  # attached
    edits: Rows[EditView]
    steps: Rows[StepView]
    assessment: AssessmentView | None  # the one in force
    outstanding: tuple[str, ...]  # what stands in the way of the next step
    at_entry: int


def list_changes(transaction: Transaction) -> Rows[ChangeSummary]:
    return Rows(map(_summary, all_dossiers(transaction)))


def change_details(transaction: Transaction, typed: str) -> ChangeDetails:
    change = load_change(transaction, typed)
    assessed = change.step(ASSESSED) if change.status != PROPOSED else None
    return ChangeDetails(
        **vars(_summary(change)),
        description=text_of(change.node, "description"),
        files=tuple(change.attachment.files),
        edits=Rows(_edit_views(change)),
        steps=Rows(_step_view(change, step) for step in change.steps),
        assessment=_assessment_view(assessed) if assessed else None,
        outstanding=tuple(outstanding(transaction, change)),
        at_entry=transaction.head.seq,
    )


def outstanding(transaction: Transaction, change: Dossier) -> list[str]:
    if change.status == IMPLEMENTED:
        return verification_gaps(transaction, change)
    if change.status not in TO_BE_MADE:
        return []
    problems = change.obstacles()
    if change.status != PROPOSED and (assessed := change.step(ASSESSED)):
        reached = set(hazards_reached(transaction, change))
        if unseen := in_order(reached - set(record_of(assessed)["hazards"])):
            problems.append(f"It now reaches {listing(unseen)}, which its assessment did not cover. Assess it again.")
    return problems


def hazards_reached(transaction: Transaction, change: Dossier) -> tuple[str, ...]:
    return in_order(Reach(transaction, change.live_targets, {}).of_kind("Hazard"))


def _summary(change: Dossier) -> ChangeSummary:
    title, targets = change.node.title, tuple(change.targets)
    return ChangeSummary(change.id, title, change.change_type, change.status, targets, change.implemented_on)


def _edit_views(change: Dossier) -> Iterator[EditView]:
    state = "made" if change.step(IMPLEMENTED) else PROPOSED
    for edit in change.own_edits():
        yield EditView(*edit, "overtaken" if state == PROPOSED and change.is_overtaken(edit) else state)
    yield from (EditView(*row, state) for row in change.attachment.rows())


def _step_view(change: Dossier, step: Node) -> StepView:
    name, who, time, why, basis = (text_of(step, field) for field in ("step", "who", "date", "reason", "basis"))
    implemented = change.step(IMPLEMENTED)
    in_force = text_of(implemented, "basis") if implemented else change.basis
    return StepView(name, who, time, why, name in TO_BE_MADE and basis != in_force)


def _assessment_view(step: Node) -> AssessmentView:
    record, judgements = record_of(step), {name: text_of(step, name) for name in JUDGEMENTS}
    significant = text_of(step, "significant") == "yes"
    return AssessmentView(significant, judgements, tuple(record["hazards"]), record["comparison"])
