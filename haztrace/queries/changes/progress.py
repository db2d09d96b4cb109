"""Where each change stands, and what keeps it from its next step."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from haztrace.analysis.changes.change import Change
from haztrace.analysis.changes.edits import record_of, text_of
from haztrace.analysis.changes.obstacles import assessment_obstacles, obstacles
from haztrace.analysis.changes.statuses import IMPLEMENTED, TO_BE_MADE
from haztrace.graph_schema.areas.changes import JUDGEMENTS
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.changes.impact_loader import hazards_reached
from haztrace.queries.changes.loading import all_changes
from haztrace.queries.changes.lookup import load_change
from haztrace.queries.changes.verification import outstanding_for_verification
from haztrace.queries.rows import Json, Result, Rows


@dataclass(frozen=True)
class ChangeSummary(Result):
    """One row of the list of changes."""

    id: str
    title: str
    change_type: str | None
    status: str
    targets: tuple[str, ...]
    implemented_on: str | None


@dataclass(frozen=True)
class ChangeEdit(Result):
    """One thing that a change writes: a field, a link or a new item."""

    item: str
    field: str
    old: str
    new: str
    state: str  # proposed, made, or overtaken by a later edit


@dataclass(frozen=True)
class ChangeStep(Result):
    """A step that someone took on a change, such as its approval."""

    step: str
    who: str
    time: str
    why: str
    lapsed: bool  # the change has been altered since


@dataclass(frozen=True)
class ChangeAssessment(Result):
    """What the assessor of a change judged, and the hazards that it reached then."""

    significant: bool
    judgements: Mapping[str, str]
    hazards: tuple[str, ...]
    comparison: Json  # a RiskComparison as it was then


@dataclass(frozen=True)
class ChangeDetails(ChangeSummary):
    """A change with its edits, its steps and what it still needs."""

    description: str
    files: tuple[str, ...]  # attached
    edits: Rows[ChangeEdit]
    steps: Rows[ChangeStep]
    assessment: ChangeAssessment | None  # the one in force
    outstanding: tuple[str, ...]  # what stands in the way of the next step
    at_entry: int


def list_changes(transaction: Transaction) -> Rows[ChangeSummary]:
    """Every change that is not retired."""
    return Rows(_summary(change) for change in all_changes(transaction))


def change_details(transaction: Transaction, typed: str) -> ChangeDetails:
    """The change that a user named."""
    change = load_change(transaction, typed)
    return ChangeDetails(
        **vars(_summary(change)),
        description=text_of(change.node, "description"),
        files=tuple(change.attachment.files),
        edits=Rows(_edit_views(change)),
        steps=Rows(_step_view(change, step) for step in change.steps),
        assessment=_assessment_view(change.assessment) if change.assessment else None,
        outstanding=tuple(outstanding(transaction, change)),
        at_entry=transaction.head.seq,
    )


def outstanding(transaction: Transaction, change: Change) -> list[str]:
    """What stands in the way of the change's next step."""
    if change.status == IMPLEMENTED:
        return outstanding_for_verification(transaction, change)
    if change.status not in TO_BE_MADE:
        return []
    problems = obstacles(change)
    if change.assessment:
        problems += assessment_obstacles(change.assessment, hazards_reached(transaction, change.live_targets))
    return problems


def _summary(change: Change) -> ChangeSummary:
    return ChangeSummary(
        change.id, change.node.title, change.change_type, change.status, tuple(change.targets), change.implemented_on
    )


def _edit_views(change: Change) -> Iterator[ChangeEdit]:
    state = "made" if change.step(IMPLEMENTED) else "proposed"
    for edit in change.own_edits():
        if state == "proposed" and change.is_overtaken(edit):
            yield ChangeEdit(*edit, "overtaken")
        else:
            yield ChangeEdit(*edit, state)
    for row in change.attachment.rows():
        yield ChangeEdit(*row, state)


def _step_view(change: Change, step: Node) -> ChangeStep:
    return ChangeStep(
        step=text_of(step, "step"),
        who=text_of(step, "who"),
        time=text_of(step, "date"),
        why=text_of(step, "reason"),
        lapsed=change.has_lapsed(step),
    )


def _assessment_view(step: Node) -> ChangeAssessment:
    record = record_of(step)
    return ChangeAssessment(
        significant=text_of(step, "significant") == "yes",
        judgements={name: text_of(step, name) for name in JUDGEMENTS},
        hazards=tuple(record["hazards"]),
        comparison=record["comparison"],
    )
