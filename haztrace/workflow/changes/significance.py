"""Setting a change beside the previous condition, for the person who assesses it."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass, field
from math import inf

from haztrace.analysis.changes.comparison import TREE_KINDS, Comparison, Condition, Risk, mtthe, total_risk
from haztrace.analysis.changes.statuses import TO_BE_MADE
from haztrace.errors import InputError
from haztrace.graph_schema.values import parse_number
from haztrace.platform.scratch_store import ScratchStore
from haztrace.platform.store import Transaction
from haztrace.queries.changes.hazard_states import hazard_states, live_nodes
from haztrace.queries.changes.impact import impact_of
from haztrace.queries.changes.impact_results import Impact
from haztrace.queries.changes.loading import StoredChange
from haztrace.queries.changes.lookup import load_change
from haztrace.queries.changes.significance import RiskComparison, Significance, significance_of
from haztrace.queries.hazards.baselines import Point, baselines, find_point
from haztrace.workflow.changes.what_if import copy_with


@dataclass(frozen=True)
class Answers:
    """What only a person can say."""

    baseline: str | None = None  # by default the latest
    new_hazards: bool | None = None
    exposure: float | None = None  # afterwards, as a multiple of what it was
    costs: Mapping[str, str | float] = field(default_factory=dict)  # of one event of each severity


def significance(transaction: Transaction, typed: str, answers: Answers | None = None) -> Significance:
    """The facts on a change, and its risk against the previous condition."""
    change = load_change(transaction, typed)
    answers = answers or Answers()
    if answers.exposure is not None and not 0 < answers.exposure < inf:
        raise InputError("The exposure is a multiple of what it was, such as 1 for unchanged or 1.2 for a fifth more.")
    impact = impact_of(transaction, [], [change])
    return significance_of(transaction, change, impact, _compare(transaction, change, impact, answers))


def _compare(transaction: Transaction, change: StoredChange, impact: Impact, answers: Answers) -> RiskComparison:
    matrix = change.matrix
    costs = {matrix.parse_rank("severity", name): _cost(amount) for name, amount in answers.costs.items()}
    baseline = _baseline(transaction, answers.baseline)
    indirect = [hazard.id for hazard in impact.indirect_hazards]
    concerned = (*impact.hazards, *indirect, *impact.accidents, *change.attachment.reshaped)
    before, after = _conditions(transaction, change, concerned, baseline)
    comparison = Comparison(matrix, before, after)
    allowed, reasons = comparison.allows_abbreviated(answers.new_hazards, answers.exposure)
    return RiskComparison(
        previous=baseline.name if baseline else None,
        abbreviated_allowed=allowed,
        reasons=tuple(reasons + comparison.caveats(change.changed_items())),
        new_hazards=comparison.new_hazards,
        higher_severity=comparison.higher_severity,
        exposure=answers.exposure,
        quantified=comparison.quantified,
        unquantified=comparison.unquantified,
        mtthe_before=mtthe(comparison.risks_before),
        mtthe_after=mtthe(comparison.risks_after),
        total_risk_before=total_risk(comparison.risks_before, costs, answers.exposure or 1),
        total_risk_after=total_risk(comparison.risks_after, costs, answers.exposure or 1),
    )


def _cost(amount: str | float) -> float:
    return parse_number(amount if isinstance(amount, str) else f"{amount:e}")


def _baseline(transaction: Transaction, typed: str | None) -> Point | None:
    """The one that the user named, or else the latest."""
    if typed is not None:
        return find_point(transaction, typed)
    named = baselines(transaction)
    return find_point(transaction, named[-1].name) if named else None


def _conditions(
    transaction: Transaction, change: StoredChange, ids: tuple[str, ...], previous: Point | None
) -> tuple[Condition, Condition]:
    """The log is copied only where the answer needs it."""
    before = after = _condition(transaction, ids)
    if previous:
        with closing(ScratchStore("the baseline", transaction, previous.entry, previous.time)) as past:
            before = past.read(lambda then: _condition(then, ids))
    bears_on_risk = any(node.kind in ("Hazard", "Accident", *TREE_KINDS) for node in change.live_targets)
    if (bears_on_risk or change.attachment.step) and change.status in TO_BE_MADE:
        with copy_with(transaction, change) as trial:
            after = trial.read(lambda tried: _condition(tried, ids))
    return before, after


def _condition(transaction: Transaction, ids: tuple[str, ...]) -> Condition:
    states = hazard_states(transaction, ids)
    nodes = {node.id: node for node in live_nodes(transaction, ids)}
    risks = {item: Risk(state.rate, state.severity) for item, state in states.items() if state.rate is not None}
    return Condition(nodes, set(states), risks)
