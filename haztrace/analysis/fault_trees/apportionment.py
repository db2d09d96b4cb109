"""Sharing a tolerable rate out down a tree."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import ROUND_DOWN, Context, Decimal
from typing import Any, NamedTuple

from haztrace.analysis.fault_trees.common_cause import find_groups
from haztrace.analysis.fault_trees.coverage import coverage_of
from haztrace.analysis.fault_trees.engine.cycle import Ageing
from haztrace.analysis.fault_trees.engine.solved import Solved
from haztrace.analysis.fault_trees.forest import Forest
from haztrace.analysis.fault_trees.integrity import is_within
from haztrace.analysis.fault_trees.limits import Budget
from haztrace.analysis.fault_trees.model import Gate, build_model, read_gate

_FOUR_DIGITS = Context(4, ROUND_DOWN)
_MOST_CORRECTIONS = 100
_REPLACED_BY_A_RATE = ("expression", "error_factor", "rate", "test_interval", "repair_time")


class Downtime(NamedTuple):
    """How long a failure can last, in hours."""

    interval: float  # until a test finds the failure
    repair: float
    undetected: float = 1.0  # the share of failures that wait for the test


class Apportioner:
    """Shares a target out from the top down, by first-order formulas, and checks the result with the exact engine."""

    def __init__(self, forest: Forest, top: str, mission_time: float, budget: Budget) -> None:
        self._forest = forest
        self._top = top
        self._mission_time = mission_time
        self._budget = budget
        self._names = forest.under(top)
        self._gates: dict[str, Gate] = {}
        for name in self._names:
            gate = read_gate(forest, name)
            if gate and gate.inputs:
                self._gates[name] = gate
        self._groups = find_groups(forest, self._names)
        self._life = max([mission_time, *(forest.number(name, "test_interval") or 0 for name in self._names)])
        self._downtimes: dict[str, Downtime] = {}  # of whatever has a rate, or is yet to get one
        self._groups_under = {member: {at} for at, group in enumerate(self._groups) for member in group.members}
        for name in self._names:
            if name in self._gates:
                self._note_gate(name)
            elif downtime := self._downtime_of(name):
                self._downtimes[name] = downtime

    def apportion(self, target: float, weighted: bool) -> dict[str, float]:
        """The rate that each gate and event may have. One with several parents takes the lowest of its shares."""
        if self._top not in self._downtimes:
            self._forest.refuse(self._top, "has only fixed probabilities under it, so there is no rate to share out.")
        shares = {self._top: target}
        for name in reversed(self._names):
            if name in self._gates and name in self._downtimes:
                self._budget.check(f"Apportioning {name}")
                for one, share in self._split(name, shares[name], weighted).items():
                    shares[one] = min(_rounded_down(share), shares.get(one, 1.0))
        # The formula is too low for an event under two inputs of an AND, so the exact engine corrects the shares.
        for _ in range(_MOST_CORRECTIONS):
            factors = self._corrections(shares)
            if not factors:
                return shares
            shares |= {name: _rounded_down(shares[name] * factor) for name, factor in factors.items() if name in shares}
        self._forest.refuse(self._top, "misses the target whatever the rates. Look at its fixed probabilities.")

    def first_order_rate(self, gate: str, rates: Mapping[str, float]) -> float:
        """Of a gate whose inputs fail at these rates and are tested together."""
        return float(self._first_order_rates(gate, rates, [1.0])[0])

    def _note_gate(self, name: str) -> None:
        inputs = self._gates[name].inputs
        self._groups_under[name] = set().union(*(self._groups_under.get(one, ()) for one in inputs))
        below = [self._downtimes[one] for one in inputs if one in self._downtimes]
        if below:
            self._downtimes[name] = Downtime(*(max(times) for times in zip(*below, strict=True)))

    def _downtime_of(self, name: str) -> Downtime | None:
        forest = self._forest
        if "probability" in forest.events[name] or "state" in forest.events[name]:
            return None
        interval = forest.number(name, "test_interval")
        repair = forest.number(name, "repair_time")
        if "expression" in forest.events[name]:
            solved = self._solved(name)
            if not solved.ageing:
                return None
            event = next(iter(solved.ageing.values()))
            if isinstance(event, Ageing):
                interval = event.interval
                repair = event.repair_time
        coverage = coverage_of(forest, name)
        if coverage is not None:
            return Downtime(interval or self._life, repair or 0.0, 1 - coverage)
        if not interval and not repair:  # nothing finds the failure
            return Downtime(self._life, 0.0)
        return Downtime(interval or 0.0, repair or 0.0)

    def _split(self, gate: str, target: float, weighted: bool) -> dict[str, float]:
        """The highest rates of the inputs, in proportion to their weights, with which the gate meets the target."""
        import numpy

        if self._gates[gate].kind in ("not", "nand", "nor"):
            self._forest.refuse(gate, "negates an event that has a rate, so a rate cannot be shared out through it.")
        inputs = [one for one in self._gates[gate].inputs if one in self._downtimes]
        weights = {one: (self._forest.number(one, "weight") if weighted else None) or 1.0 for one in inputs}
        weights = {one: weight / max(weights.values()) for one, weight in weights.items()}
        low = target * 1e-9
        high = 1.0
        for _ in range(9):  # each round narrows the scale 64 times
            scales = numpy.geomspace(low, high, 65)
            fitting = int(numpy.searchsorted(self._first_order_rates(gate, weights, scales), target, "right"))
            low = scales[max(fitting - 1, 0)]
            high = scales[min(fitting, 64)]
        return {one: float(low * weight) for one, weight in weights.items()}

    def _first_order_rates(self, gate: str, rates: Mapping[str, float], scales: Any) -> Any:
        """The gate's rate, averaged over a test interval, with the rates of its inputs multiplied by each scale."""
        import numpy

        kind, inputs, k = self._gates[gate]
        votes = {"and": len(inputs), "atleast": k}.get(kind, 1)
        scales = numpy.asarray(scales)
        if votes == 1:
            return sum(rates.values()) * scales
        beta = self._beta_between(inputs)
        nodes, weights = numpy.polynomial.legendre.leggauss(min(votes, 20))
        phase = (nodes[:, None] + 1) / 2  # instants between two tests, from 0 to 1
        zero = numpy.zeros((len(nodes), len(scales)))
        # For each size, the sums over all sets of so many inputs: the chance that all are down, and how often.
        down = [zero + 1] + [zero] * votes
        intensity = [zero] * (votes + 1)
        for seen, one in enumerate(inputs, 1):
            rate = (1 - beta) * rates.get(one, 0.0) * scales
            times = self._downtimes.get(one)
            chance = (
                rate * (times.undetected * times.interval * phase + times.repair)
                if times
                else self._probability_of(one)
            )
            for size in range(min(seen, votes), max(0, votes - len(inputs) + seen - 1), -1):
                intensity[size] = intensity[size] + intensity[size - 1] * chance + down[size - 1] * rate
                down[size] = down[size] + down[size - 1] * chance
        return weights @ intensity[votes] / 2 + beta * max(rates.values()) * scales

    def _beta_between(self, inputs: Sequence[str]) -> float:
        groups = [group for one in inputs for group in self._groups_under.get(one, ())]
        return max((self._groups[group].beta for group in set(groups) if groups.count(group) > 1), default=0.0)

    def _probability_of(self, name: str) -> float:
        fixed = self._forest.number(name, "probability")
        return self._solved(name).probability() if fixed is None else fixed

    def _corrections(self, shares: Mapping[str, float]) -> dict[str, float]:
        """A factor for everything under each of the lowest gates that would miss its share."""
        gates = [name for name in self._gates if name in shares]
        model = build_model(self._failing_at(shares), self._top, self._mission_time)
        averages = Solved(model, self._budget, also=gates).averages
        factors: dict[str, float] = {}
        missing: set[str] = set()  # gates that miss their shares, and the gates above them
        for gate in gates:
            rate = averages[gate].rate or 0.0
            if not missing.isdisjoint(self._gates[gate].inputs):
                missing.add(gate)
            elif not is_within(rate, shares[gate]):
                missing.add(gate)
                for name in self._forest.under(gate)[:-1]:
                    factors[name] = min(shares[gate] / rate, factors.get(name, 1))
        return factors

    def _failing_at(self, shares: Mapping[str, float]) -> Forest:
        """The members of an Open-PSA group must be alike, so they all take the highest share among them."""
        models = {name: name for name in shares if name not in self._gates}
        for group in self._groups:
            rated = [member for member in group.members if member in shares]
            if group.model and rated:
                models |= dict.fromkeys(group.members, max(rated, key=shares.__getitem__))
        events = dict(self._forest.events)
        for name, like in models.items():
            timing = zip(("test_interval", "repair_time"), self._downtimes[like][:2], strict=True)
            kept = {field: value for field, value in events[name].items() if field not in _REPLACED_BY_A_RATE}
            events[name] = kept | {"rate": shares[like]} | {field: hours for field, hours in timing if hours}
        return replace(self._forest, events=events)

    def _solved(self, name: str) -> Solved:
        return Solved(build_model(self._forest, name, self._mission_time), self._budget)


def _rounded_down(rate: float) -> float:
    return float(_FOUR_DIGITS.plus(Decimal(f"{rate:.10g}")))
