"""Setting a change beside the previous condition, for the person who assesses it."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from haztrace.analysis.changes.comparison import Risk, is_ranked_higher, more_frequent, mtthe, total_risk
from haztrace.errors import InputError
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import parse_number
from haztrace.platform.scratch_store import ScratchStore
from haztrace.platform.store import Transaction
from haztrace.queries.changes.dossier import TO_BE_MADE, Dossier, load_change
from haztrace.queries.changes.impact import impact_of
from haztrace.queries.changes.impact_results import Ids, Impact
from haztrace.queries.changes.significance import RiskComparison, Significance, significance_of
from haztrace.queries.changes.states import hazard_states, live_nodes
from haztrace.queries.changes.verification import changed_items
from haztrace.queries.hazards.baselines import Point, baselines, find_point
from haztrace.queries.views import in_order
from haztrace.workflow.changes.what_if import copy_with

_TREE_KINDS = ("FaultEvent", "FaultParameter")


@dataclass(frozen=True)
class Answers:
    """What only a person can say."""

    baseline: str | None = None  # by default the latest
    new_hazards: bool | None = None
    exposure: float | None = None  # afterwards, as a multiple of what it was
    costs: Mapping[str, str | float] = field(default_factory=dict)  # of one event of each severity


class _Condition(NamedTuple):
    nodes: dict[str, Node]  # the live hazards and accidents
    hazards: set[str]
    risks: dict[str, Risk]


def significance(transaction: Transaction, typed: str, answers: Answers | None = None) -> Significance:
    change, answers = load_change(transaction, typed), answers or Answers()
    if answers.exposure is not None and not 0 < answers.exposure < inf:
        raise InputError("The exposure is a multiple of what it was, such as 1 for unchanged or 1.2 for a fifth more.")
    impact = impact_of(transaction, [], [change])
    return significance_of(transaction, change, impact, _compare(transaction, change, impact, answers))


def _compare(transaction: Transaction, change: Dossier, impact: Impact, answers: Answers) -> RiskComparison:
    matrix = change.matrix
    costs = {matrix.parse_rank("severity", name): _cost(amount) for name, amount in answers.costs.items()}
    point = _previous(transaction, answers.baseline)
    hazards = (*impact.hazards, *(hazard.id for hazard in impact.indirect_hazards))
    before, after = _conditions(transaction, change, (*hazards, *impact.accidents, *change.attachment.reshaped), point)
    new = in_order(after.hazards - before.hazards)
    higher, oftener = (_raised(matrix, scale, before, after) for scale in ("severity", "frequency"))
    rated = in_order(item for item in after.risks if item in before.risks or item in new)
    earlier, later = [before.risks[item] for item in rated if item not in new], [after.risks[item] for item in rated]
    worse = in_order(more_frequent(before.risks, after.risks))
    against = [
        f"New hazards: {listing(new)}." if new else "",
        "The assessor says that it brings a new hazard." if answers.new_hazards else "",
        f"The severity of {listing(higher)} is higher." if higher else "",
        f"The frequency of {listing(oftener)} is ranked higher." if oftener else "",
        f"The exposure changes by a factor of {answers.exposure:g}." if answers.exposure not in (None, 1) else "",
        f"The MTTHE of {listing(worse)} is lower than before." if worse else "",
    ]
    unanswered = [
        "Nobody has said whether it brings a new hazard." if answers.new_hazards is None else "",
        "Nobody has said whether the exposure changes." if answers.exposure is None else "",
    ]
    allowed = False if any(against) else None if any(unanswered) else True
    reasons = against if any(against) else unanswered
    if allowed:
        reasons = ["There is no new hazard, no higher severity and no change of exposure."]
    unrated = in_order(after.hazards - set(rated))
    return RiskComparison(
        point.name if point else None,
        allowed,
        tuple(filter(None, reasons + _caveats(change, rated, unrated))),
        new,
        higher,
        answers.exposure,
        rated,
        unrated,
        mtthe(earlier),
        mtthe(later),
        total_risk(earlier, costs, answers.exposure or 1),
        total_risk(later, costs, answers.exposure or 1),
    )


def _raised(matrix: Matrix, scale: str, before: _Condition, after: _Condition) -> Ids:
    return in_order(
        item
        for item in before.nodes.keys() & after.nodes.keys()
        if is_ranked_higher(matrix, scale, before.nodes[item].fields, after.nodes[item].fields)
    )


def _caveats(change: Dossier, rated: Ids, unrated: Ids) -> list[str]:
    rerated = any(node.kind in _TREE_KINDS for node in changed_items(change))
    return [
        f"The log has no rates to compare for {listing(unrated)}: show their MTTHE by other means." if unrated else "",
        "It proposes no new failure rate, so the figures take the rates to be unchanged by it."
        if rated and not rerated
        else "",
    ]


def _cost(amount: str | float) -> float:
    return parse_number(amount if isinstance(amount, str) else f"{amount:e}")


def _previous(transaction: Transaction, typed: str | None) -> Point | None:
    if typed is None and not (named := baselines(transaction)):
        return None
    return find_point(transaction, named[-1].name if typed is None else typed)


def _conditions(
    transaction: Transaction, change: Dossier, ids: tuple[str, ...], previous: Point | None
) -> tuple[_Condition, _Condition]:
    """The log is copied only where the answer needs it."""
    before = after = _condition(transaction, ids)
    if previous:
        with closing(ScratchStore("the baseline", transaction, previous.entry, previous.time)) as past:
            before = past.read(lambda then: _condition(then, ids))
    bears_on_risk = any(node.kind in ("Hazard", "Accident", *_TREE_KINDS) for node in change.live_targets)
    if (bears_on_risk or change.attachment.step) and change.status in TO_BE_MADE:
        with copy_with(transaction, change) as trial:
            after = trial.read(lambda tried: _condition(tried, ids))
    return before, after


def _condition(transaction: Transaction, ids: tuple[str, ...]) -> _Condition:
    states, nodes = hazard_states(transaction, ids), {node.id: node for node in live_nodes(transaction, ids)}
    risks = {item: Risk(state.rate, state.severity) for item, state in states.items() if state.rate is not None}
    return _Condition(nodes, set(states), risks)
