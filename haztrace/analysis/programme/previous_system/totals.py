"""The risk of the new system against that of the previous one. Whatever is unknown makes each sum of it unknown."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from haztrace.analysis.changes.comparison import Comparison, Condition, Risk, exceeds, total_risk
from haztrace.analysis.programme.previous_system.costs import Costs
from haztrace.analysis.programme.previous_system.exposure import Operations, Traffic
from haztrace.analysis.programme.previous_system.pairing import Fate, Group, RatedHazard
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node


class Figures(NamedTuple):
    """A yearly figure in three conditions."""

    before: float | None  # the previous system in the previous traffic
    adjusted: float | None  # the previous system in the planned traffic
    after: float | None  # the new system in the planned traffic


class TotalRisk:
    """The sums and the verdicts of one comparison."""

    def __init__(
        self,
        matrix: Matrix,
        operations: Operations,
        costs: Costs,
        groups: Sequence[Group],
        unplaced: Sequence[str] = (),
    ) -> None:
        """`unplaced` are previous hazards that may belong to this system or to another."""
        self._unplaced = unplaced
        self._matrix = matrix
        self._operations = operations
        self._costs = costs.by_severity
        self._groups = groups
        self._all = Group([], [], all(group.is_explained for group in groups))
        for group in groups:
            self._all.previous.extend(group.previous)
            self._all.new.extend(group.new)

    def events(self, group: Group) -> Figures:
        """Events a year."""
        before, after = self._operations
        new = self._events(group.new, after) if group.is_explained else None
        return Figures(self._events(group.previous, before), self._events(group.previous, after), new)

    def losses(self, group: Group) -> Figures:
        """Events a year times their cost."""
        before, after = self._operations
        new = self._loss(group.new, after) if group.is_explained else None
        return Figures(self._loss(group.previous, before), self._loss(group.previous, after), new)

    def totals(self) -> Figures:
        """The losses of all hazards. A system with no hazard on record has an unknown risk."""
        losses = self.losses(self._all)
        if not self._all.previous or self._unplaced:
            losses = losses._replace(before=None, adjusted=None)
        return losses if self._all.new else losses._replace(after=None)

    def severity(self, hazards: Sequence[RatedHazard]) -> str | None:
        """The worst that they state."""
        stated = {hazard.severity for hazard in hazards}
        return next((code for code in self._matrix.codes("severity") if code in stated), None)

    def fate(self, group: Group) -> Fate:
        """What the new system does to this risk. It is unchanged only if that is known."""
        if not group.is_explained:
            return "unmatched"
        if not group.new:
            return "removed"
        if not group.previous:
            return "added"
        _, adjusted, after = self.events(group)
        severities = {hazard.severity for hazard in (*group.previous, *group.new)}
        if adjusted is None or after is None or len(severities) > 1 or None in severities:
            return "altered"
        return "unchanged" if math.isclose(adjusted, after) else "altered"

    def unknowns(self) -> list[str]:
        """What keeps the two systems from being compared in full, each with its remedy."""
        unknowns = self._unknown_hazards()
        severities = {hazard.severity for hazard in (*self._all.previous, *self._all.new)}
        for code in self._matrix.codes("severity"):
            if code in severities and code not in self._costs:
                unknowns.append(f"Severity {code} has no cost, or has two. Give it one severity cost.")
        return unknowns

    def is_no_worse(self) -> bool | None:
        """Whether the new system's risk is no higher than the previous one's would be in the same traffic."""
        _, adjusted, after = self.totals()
        if adjusted is None or after is None or self.unknowns():
            return None
        return not exceeds(after, adjusted)

    def allows_abbreviated(self) -> tuple[bool | None, list[str]]:
        """The conditions are those for a change. They need no costs."""
        before = self._condition({group.name: group.previous for group in self._groups})
        after = self._condition({group.name: group.new for group in self._groups})
        comparison = Comparison(self._matrix, before, after)
        allowed, reasons = comparison.allows_abbreviated(new_hazards=False, exposure=self._operations.exposure)
        if allowed is False:
            return allowed, reasons
        if self._unknown_hazards():
            return None, ["Some of what the comparison needs is not known."]
        graver = [group.name for group in self._groups if self._shifts_to_worse_severity(group)]
        if graver:
            return False, [f"The events of the worse severities are more frequent for {listing(graver)}."]
        return allowed, reasons

    def _risks(self, hazards: Sequence[RatedHazard], traffic: Traffic) -> list[Risk] | None:
        risks = []
        for hazard in hazards:
            events = self._operations.events(hazard.rate, hazard.unit, traffic)
            if events is None:
                return None
            risks.append(Risk(events, hazard.severity))
        return risks

    def _events(self, hazards: Sequence[RatedHazard], traffic: Traffic) -> float | None:
        risks = self._risks(hazards, traffic)
        return None if risks is None else math.fsum(risk.rate for risk in risks)

    def _loss(self, hazards: Sequence[RatedHazard], traffic: Traffic) -> float | None:
        if not hazards:
            return 0.0
        risks = self._risks(hazards, traffic)
        return None if risks is None else total_risk(risks, self._costs, exposure=1)

    def _condition(self, sides: dict[str, list[RatedHazard]]) -> Condition:
        """One side of each group, as if it were one hazard."""
        nodes = {}
        risks = {}
        present = {name: hazards for name, hazards in sides.items() if hazards}
        for name, hazards in present.items():
            severity = self.severity(hazards)
            events = self._events(hazards, self._operations.after)
            if severity:
                nodes[name] = Node(name, "Hazard", {"severity": severity})
            if events is not None:
                risks[name] = Risk(events, severity)
        return Condition(nodes, set(present), risks)

    def _shifts_to_worse_severity(self, group: Group) -> bool:
        """Among several hazards, fewer slight events must not hide more grave ones."""
        codes = self._matrix.codes("severity")
        for count in range(1, len(codes)):
            previous = [hazard for hazard in group.previous if hazard.severity in codes[:count]]
            new = [hazard for hazard in group.new if hazard.severity in codes[:count]]
            _, adjusted, after = self.events(Group(previous, new))
            if exceeds(after or 0, adjusted or 0):
                return True
        return False

    def _unknown_hazards(self) -> list[str]:
        hazards = [*self._all.previous, *self._all.new]
        before, after = self._operations
        unknowns = []
        if not self._all.previous:
            unknowns.append("No hazard of the previous system is on record. Add its hazards.")
        if self._unplaced:
            unknowns.append(f"There are several previous systems. Link {listing(self._unplaced)} to the right one.")
        if not self._all.new:
            unknowns.append("No hazard of the new system is on record. Add its hazards.")
        if not (before.km and after.km):
            unknowns.append("The traffic is not known. Give the traffic before and after, with its unit.")
        elif not (before.hours and after.hours) and any(hazard.unit == "per hour" for hazard in hazards):
            unknowns.append("Rates per hour need the hours of a year. Give the hours before or after.")
        for hazard in hazards:
            if hazard.rate is None:
                unknowns.append(f"The rate of {hazard.id} is not known. {hazard.basis}")
            if hazard.severity not in self._matrix.codes("severity"):
                unknowns.append(f"{hazard.id} has no severity. Give it one.")
        for group in self._groups:
            if not group.is_explained:
                unknowns.append(f"Nothing replaces {group.name}. Link its new hazard, or say why it is removed.")
        return unknowns
