"""The new system set against the one that it replaces."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from haztrace.analysis.hazards.scope import hazards_in_scope
from haztrace.analysis.hazards.steps import Step, agreement
from haztrace.analysis.monitoring.settings import factors_in
from haztrace.analysis.ordering import by_id
from haztrace.analysis.programme.previous_system.costs import costs_of
from haztrace.analysis.programme.previous_system.exposure import number, operations_of
from haztrace.analysis.programme.previous_system.pairing import (
    Fate,
    Group,
    RatedHazard,
    grouped,
    new_rated,
    previous_rated,
)
from haztrace.analysis.programme.previous_system.totals import TotalRisk
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.errors import InputError
from haztrace.graph_schema.figures import three_figures
from haztrace.graph_schema.records import Node, digest
from haztrace.platform.store import Transaction
from haztrace.queries.exceedances import open_exceedances
from haztrace.queries.items import require_kind
from haztrace.queries.library import nodes_of_kind
from haztrace.queries.rows import Result, Rows
from haztrace.queries.snapshots import whole_log

if TYPE_CHECKING:
    from haztrace.analysis.fault_trees.study import Study

_SECONDS_A_TREE = 20


@dataclass(frozen=True)
class ComparedRisk(Result):
    """Hazards that replace one another, or one that is removed or added. Figures are for a year; None is unknown."""

    change: Fate
    title: str
    previous_hazards: tuple[str, ...]
    hazards: tuple[str, ...]
    rates: tuple[str, ...]  # of each hazard in words, with where it comes from
    severity_before: str | None
    severity_after: str | None
    events_before: float | None
    events_adjusted: float | None
    events_after: float | None
    risk_before: float | None
    risk_adjusted: float | None
    risk_after: float | None


@dataclass(frozen=True)
class SystemComparison(Result):
    """The total risk of the new system against the previous one's. Risks are losses a year; None is unknown."""

    id: str  # of the previous system
    title: str
    systems: tuple[str, ...]  # that replace it; none for the whole log
    traffic_unit: str | None
    traffic_before: float | None
    traffic_after: float | None
    hours_before: float | None
    hours_after: float | None
    life_years: float | None
    costs: Mapping[str, float]  # by severity
    costs_are_default: bool
    risks: Rows[ComparedRisk]
    risk_before: float | None
    risk_adjusted: float | None  # the previous system in the planned traffic
    risk_after: float | None
    due_to_operations: float | None
    due_to_system: float | None
    no_worse: bool | None
    unknowns: tuple[str, ...]
    abbreviated_allowed: bool | None
    abbreviated_reasons: tuple[str, ...]
    concurrence: Step | None  # the railway's, in an abbreviated assessment with these figures

    def content(self) -> str:
        """A digest of what the railway concurs in. Costs play no part in an abbreviated assessment."""
        parts = [repr((self.systems, self.traffic_unit, self.traffic_before, self.traffic_after))]
        for risk in self.risks:
            events = [three_figures(figure or 0) for figure in (risk.events_adjusted, risk.events_after)]
            parts.append(repr((risk.previous_hazards, risk.hazards, risk.severity_before, risk.severity_after, events)))
        return digest(parts)


def comparisons(transaction: Transaction, typed: Sequence[str] = ()) -> Rows[SystemComparison]:
    """For the previous systems that are named, or else for each one."""
    nodes = [require_kind(transaction, item, "PreviousSystem") for item in typed]
    for node in nodes:
        if node.retired:
            raise InputError(f"{node.id} is retired. Name a previous system that is in use.")
    return Rows(
        compare(transaction, node) for node in nodes or by_id(nodes_of_kind(transaction.graph, "PreviousSystem"))
    )


def compare(transaction: Transaction, previous: Node) -> SystemComparison:
    """Work out one comparison."""
    log = whole_log(transaction)
    systems = tuple(sorted(log.graph.ends(previous.id, ("REPLACED_BY",))))
    old_hazards, unplaced = _previous_hazards(log, previous)
    new_hazards = _new_hazards(transaction, log, systems, old_hazards)
    groups = grouped(log.graph, [previous_rated(node) for node in old_hazards], _rated(transaction, new_hazards))
    operations = operations_of(previous, systems[0] if systems else "", factors_in(transaction.settings()))
    costs = costs_of(log.matrix, log.of_kind("SeverityCost"))
    total = TotalRisk(log.matrix, operations, costs, groups, unplaced)
    before, adjusted, after = total.totals()
    allowed, reasons = total.allows_abbreviated()
    comparison = SystemComparison(
        id=previous.id,
        title=previous.title,
        systems=systems,
        traffic_unit=str(previous.fields.get("traffic_unit", "")) or None,
        traffic_before=number(previous, "traffic_before"),
        traffic_after=number(previous, "traffic_after"),
        hours_before=operations.before.hours,
        hours_after=operations.after.hours,
        life_years=number(previous, "life_years"),
        costs=costs.by_severity,
        costs_are_default=costs.are_default,
        risks=Rows(_view(total, group) for group in groups),
        risk_before=before,
        risk_adjusted=adjusted,
        risk_after=after,
        due_to_operations=_difference(adjusted, before),
        due_to_system=_difference(after, adjusted),
        no_worse=total.is_no_worse(),
        unknowns=tuple(total.unknowns()),
        abbreviated_allowed=allowed,
        abbreviated_reasons=tuple(reasons),
        concurrence=None,
    )
    if not allowed:
        return comparison
    return replace(comparison, concurrence=agreement(log.graph, previous.id, comparison.content()))


def _previous_hazards(log: LogSnapshot, previous: Node) -> tuple[list[Node], list[str]]:
    """Its own, and the ids of those that may be another's. With one previous system, no link is needed."""
    is_the_only_one = len(log.of_kind("PreviousSystem")) == 1
    own = []
    unplaced = []
    for hazard in by_id(log.of_kind("PreviousHazard")):
        places = [*log.graph.ends(hazard.id, ("AROSE_IN",)), *log.graph.past.ends(hazard.id, ("AROSE_IN",))]
        if previous.id in places or (is_the_only_one and not places):
            own.append(hazard)
        elif not places:
            unplaced.append(hazard.id)
    return own, unplaced


def _new_hazards(
    transaction: Transaction, log: LogSnapshot, systems: Sequence[str], old_hazards: Sequence[Node]
) -> list[Node]:
    """Those that count for the new system's readiness, and any other that replaces a previous hazard."""
    if not systems:
        return by_id(log.of_kind("Hazard"))
    ids: set[str] = set()
    for system in systems:
        ids.update(hazard.id for hazard in hazards_in_scope(whole_log(transaction, system)))
    for hazard in old_hazards:
        ids.update(log.graph.ends(hazard.id, ("REPLACED_BY",)))
    return by_id(log.graph.nodes[item] for item in ids)


def _rated(transaction: Transaction, hazards: Sequence[Node]) -> list[RatedHazard]:
    from haztrace.queries.fault_trees.loading import hazard_studies
    from haztrace.queries.fault_trees.quantifying import hazard_rates

    ids = [hazard.id for hazard in hazards]
    rates = {}
    doubts = {}
    studies = hazard_studies(transaction, ids)
    for tree in hazard_rates(studies, _SECONDS_A_TREE):
        if tree.rate is None or tree.problem:
            doubts[tree.hazard] = tree.problem or "Its fault tree gives no rate."
        else:
            rates[tree.hazard] = max(tree.rate, _rate_if_tested_late(transaction, studies[tree.hazard]))
    doubts |= _targets_set_aside(transaction)
    doubts |= open_exceedances(transaction, ids)
    matrix = transaction.matrix()
    return [new_rated(hazard, matrix, rates, doubts) for hazard in hazards]


def _targets_set_aside(transaction: Transaction) -> dict[str, str]:
    """By hazard, where its rate is lower only because part of its tree was dropped, and nobody has accepted that."""
    from haztrace.analysis.fault_trees.loosening_rules import missed_target_set_aside
    from haztrace.queries.hazards.waivers import apply_waivers

    findings, _ = apply_waivers(transaction, whole_log(transaction).findings_of(missed_target_set_aside))
    return {finding.item: "Its fault tree missed a target, and that has not been answered." for finding in findings}


def _rate_if_tested_late(transaction: Transaction, study: "Study") -> float:
    """The tree's rate at the intervals achieved, or zero if no proof test is known to be late."""
    from haztrace.analysis.programme.maintenance.achieved_rates import achieved_rate
    from haztrace.queries.programme.proof_tests import recorded_proof_tests

    events = recorded_proof_tests(transaction, study)
    if not any(gap.is_late for event in events for unit in event.units for gap in unit.gaps):
        return 0.0
    return achieved_rate(study, events, _SECONDS_A_TREE).rate or 0.0


def _view(total: TotalRisk, group: Group) -> ComparedRisk:
    return ComparedRisk(
        total.fate(group),
        "; ".join(hazard.title for hazard in group.new or group.previous),
        tuple(hazard.id for hazard in group.previous),
        tuple(hazard.id for hazard in group.new),
        tuple(_rate_in_words(hazard) for hazard in (*group.previous, *group.new)),
        total.severity(group.previous),
        total.severity(group.new),
        *total.events(group),
        *total.losses(group),
    )


def _rate_in_words(hazard: RatedHazard) -> str:
    if hazard.rate is None:
        return f"{hazard.id}: unknown"
    basis = f" ({hazard.basis})" if hazard.basis else ""
    return f"{hazard.id}: {three_figures(hazard.rate)} {hazard.unit}{basis}"


def _difference(later: float | None, earlier: float | None) -> float | None:
    return None if later is None or earlier is None else later - earlier
