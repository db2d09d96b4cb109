"""A change's risk against the previous condition, and whether 49 CFR 236.909(d) allows an abbreviated assessment."""

import math
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from haztrace.analysis.ordering import in_order
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node

TREE_KINDS = ("FaultEvent", "FaultParameter")
_ROUNDING = 1e-9


class Risk(NamedTuple):
    """What a hazard's fault tree and its ranking say."""

    rate: float  # per hour, or per year where whole systems are compared
    severity: str | None


class Condition(NamedTuple):
    """The items that a change concerns, in one state of the log."""

    nodes: Mapping[str, Node]  # the live ones
    hazards: set[str]
    risks: Mapping[str, Risk]  # of the hazards that have a rate


class Comparison:
    """The condition after a change, set against the one before."""

    def __init__(self, matrix: Matrix, before: Condition, after: Condition) -> None:
        self.new_hazards = in_order(after.hazards - before.hazards)
        self.higher_severity = _ranked_higher(matrix, "severity", before, after)
        self.higher_frequency = _ranked_higher(matrix, "frequency", before, after)
        self.higher_rate = in_order(more_frequent(before.risks, after.risks))
        self.quantified = in_order(item for item in after.risks if item in before.risks or item in self.new_hazards)
        self.unquantified = in_order(after.hazards - set(self.quantified))
        self.risks_before = [before.risks[item] for item in self.quantified if item not in self.new_hazards]
        self.risks_after = [after.risks[item] for item in self.quantified]

    def allows_abbreviated(self, new_hazards: bool | None, exposure: float | None) -> tuple[bool | None, list[str]]:
        """The answer with its reasons, given what the assessor says. It is None while something is unknown."""
        against = self._reasons_against(new_hazards, exposure)
        if against and self.unquantified:
            against.append(f"The log has no rates to compare for {listing(self.unquantified)}.")
        if against:
            return False, against
        unanswered = []
        if new_hazards is None:
            unanswered.append("Nobody has said whether it brings a new hazard.")
        if exposure is None:
            unanswered.append("Nobody has said whether the exposure changes.")
        if self.unquantified:
            hazards = listing(self.unquantified)
            unanswered.append(
                f"The log has no rates to compare for {hazards}, so the MTTHE is not shown to be no lower. "
                "Give each a fault tree with rates, or show their MTTHE by other means."
            )
        elif not self.quantified:
            unanswered.append("It reaches no hazard, so there is no MTTHE to compare. Check for missing links.")
        if unanswered:
            return None, unanswered
        return True, ["There is no new hazard, no higher severity, no change of exposure and no lower MTTHE."]

    def caveats(self, changed: Collection[Node]) -> list[str]:
        """What the figures do not show, given the items that the change alters."""
        caveats = []
        if self.quantified and not any(node.kind in TREE_KINDS for node in changed):
            caveats.append("It proposes no new failure rate, so the figures take the rates to be unchanged by it.")
        return caveats

    def _reasons_against(self, new_hazards: bool | None, exposure: float | None) -> list[str]:
        reasons = []
        if self.new_hazards:
            reasons.append(f"New hazards: {listing(self.new_hazards)}.")
        if new_hazards:
            reasons.append("The assessor says that it brings a new hazard.")
        if self.higher_severity:
            reasons.append(f"The severity of {listing(self.higher_severity)} is higher.")
        if self.higher_frequency:
            reasons.append(f"The frequency of {listing(self.higher_frequency)} is ranked higher.")
        if exposure not in (None, 1):
            reasons.append(f"The exposure changes by a factor of {exposure:g}.")
        if self.higher_rate:
            reasons.append(f"The MTTHE of {listing(self.higher_rate)} is lower than before.")
        return reasons


def mtthe(risks: Iterable[Risk]) -> float | None:
    """The mean time to any of these hazardous events, in hours."""
    rate = math.fsum(risk.rate for risk in risks)
    return 1 / rate if rate else None


def total_risk(risks: Iterable[Risk], costs: Mapping[str, float], exposure: float) -> float | None:
    """Rate x severity cost x exposure. There is none if a cost is missing, because the sum would be too low."""
    terms = []
    for risk in risks:
        if risk.severity is None or risk.severity not in costs:
            return None
        terms.append(risk.rate * costs[risk.severity] * exposure)
    return math.fsum(terms) if terms else None


def more_frequent(before: Mapping[str, Risk], after: Mapping[str, Risk]) -> list[str]:
    """Hazard by hazard, because a gain on one does not make up for a loss on another."""
    return [item for item in before.keys() & after.keys() if exceeds(after[item].rate, before[item].rate)]


def exceeds(after: float, before: float) -> bool:
    """Whether a figure has risen by more than rounding explains."""
    return after > before * (1 + _ROUNDING)


def _ranked_higher(matrix: Matrix, scale: str, before: Condition, after: Condition) -> tuple[str, ...]:
    """The items whose initial or residual rank on that scale is worse afterwards."""
    higher = []
    for item in before.nodes.keys() & after.nodes.keys():
        old_initial, old_residual = _positions(matrix, scale, before.nodes[item])
        new_initial, new_residual = _positions(matrix, scale, after.nodes[item])
        if new_initial < old_initial or new_residual < old_residual:
            higher.append(item)
    return in_order(higher)


def _positions(matrix: Matrix, scale: str, node: Node) -> tuple[int, int]:
    """Counted from the worst rank. With no residual rank the initial one stands, and any rank is worse than none."""
    positions: dict[object, int] = {code: position for position, code in enumerate(matrix.codes(scale))}
    initial = positions.get(node.fields.get(scale), len(positions))
    return initial, positions.get(node.fields.get(f"residual_{scale}"), initial)
