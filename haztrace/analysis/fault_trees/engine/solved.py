"""A model with its diagrams, and every figure that they give."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from haztrace.analysis.fault_trees.coverage import whole_event
from haztrace.analysis.fault_trees.engine import cut_sets
from haztrace.analysis.fault_trees.engine.circuit import circuit_of
from haztrace.analysis.fault_trees.engine.cycle import MAX_INSTANTS, Ageing, Cycle, ageing_of, plan_cycle, states_over
from haztrace.analysis.fault_trees.engine.diagram import Diagram
from haztrace.analysis.fault_trees.engine.evaluation import States, probability, root_states
from haztrace.analysis.fault_trees.engine.initiators import Plan, gates_above, needs_several, plan_passes, states_in
from haztrace.analysis.fault_trees.engine.rewriting import simplify
from haztrace.analysis.fault_trees.engine.solving import Solution, Task, solve
from haztrace.analysis.fault_trees.laws import Number
from haztrace.analysis.fault_trees.limits import LEVELS_IN_PROCESS, NODES_IN_PROCESS, Budget, TooLarge
from haztrace.analysis.fault_trees.model import Model
from haztrace.analysis.fault_trees.values import Values

_SPARE_CANDIDATES = 400  # cut sets beyond those asked for, whose rates are worked out before they are ranked
_MOST_CELLS = 2**24  # events times instants
_MOST_PASSES = 200
_MOST_CELLS_IN_PASSES = 2**25  # places of the diagram times instants times passes
_FEWER_INSTANTS = (MAX_INSTANTS, 2039, 509, 127)  # primes


class Average(NamedTuple):
    """Over the test cycle."""

    rate: float | None  # the verified one, or None with no rate below it
    probability: float
    probability_at_rest: float  # the probability with every event that has a rate working
    assumes_life: bool  # the rate grows with the time for which something is never restored
    is_saturated: bool  # an event below it is true for so long that the rate may leave out its repeats

    @property
    def may_be_too_low(self) -> bool:
        """Whether the rate leaves something out, so that it cannot show that a target is met."""
        return bool(self.probability_at_rest) or self.assumes_life or self.is_saturated


class RankedSet(NamedTuple):
    events: list[str]
    probability: float
    rate: float | None
    share: float


def _solve_within(task: Task, budget: Budget) -> Solution:
    try:
        return solve(task, min(budget.nodes, NODES_IN_PROCESS), LEVELS_IN_PROCESS, budget.check)
    except TooLarge:
        if budget.nodes <= NODES_IN_PROCESS:
            raise
    from haztrace.analysis.fault_trees.engine.isolation import solve_in_child

    return solve_in_child(task, budget)


class Solved:
    def __init__(self, model: Model, budget: Budget, *, cut_sets: bool = False, also: Sequence[str] = ()) -> None:
        """`also` names other gates and events whose figures are wanted. Cut sets are for the top alone."""
        self.model, self.budget, self.names = model, budget, [model.top, *also]
        values = Values(model.parameters, model.mission_time)
        self.ageing = {
            name: ageing_of(expression, values)
            for name, expression in model.events.items()
            if not isinstance(expression, float) and values.changes_with_time(expression)
        }
        self.has_rate = bool(self.ageing) and all(self.ageing.values())
        circuit, numbers = circuit_of(model)
        tops = [numbers[name] for name in self.names] if also else [simplify(circuit, numbers[model.top])]
        self.solution = _solve_within(Task(circuit, tops, cut_sets, bool(self.ageing)), budget)

    def probability(self) -> float:
        return probability(self.solution.logic, list(self.model.chances.values()))

    @cached_property
    def events(self) -> dict[str, Ageing | Number]:
        return {name: self.ageing.get(name) or down for name, (down, _) in self.model.chances.items()}

    def cycle_for(self, events: dict[str, Ageing | Number], trials: int = 1) -> Cycle:
        most = next((n for n in _FEWER_INSTANTS if n * len(events) * trials <= _MOST_CELLS), _FEWER_INSTANTS[-1])
        return plan_cycle([one for one in events.values() if isinstance(one, Ageing)], self.model.mission_time, most)

    @cached_property
    def cycle(self) -> Cycle:
        return self.cycle_for(self.events)

    @cached_property
    def _states(self) -> States:
        return states_over(self.cycle, self.events)

    def root_states(self, states: States) -> States:
        return root_states(self.solution, len(self.names), states, self.budget)

    def plan_for(self, states: States, cycle: Cycle) -> Plan:
        """How to count the failures of events that are in these states."""
        means = zip(self.events, (states.down @ cycle.weights).tolist(), strict=True)
        shares = {name: share for name, share in means if self.ageing.get(name)}
        cells = (self.solution.logic.first_event + len(self.events)) * len(cycle.weights)
        return plan_passes(self.model, shares, max(1, min(_MOST_PASSES, _MOST_CELLS_IN_PASSES // cells)))

    @cached_property
    def _plan(self) -> Plan:
        return self.plan_for(self._states, self.cycle)

    def rates(self, events: dict[str, Ageing | Number], cycle: Cycle, trials: int = 0) -> Any:
        """The verified rates, with a row for each name and a column for each trial, if `events` hold random draws."""
        import numpy

        columns = max(trials, 1)

        def while_absent(states: States) -> Any:
            _, up, intensity = (rows.reshape(len(self.names), columns, -1) for rows in self.root_states(states))
            return (intensity @ cycle.weights) / numpy.maximum(up @ cycle.weights, 1e-300)

        states = states_over(cycle, events, columns)
        plan = self._plan if trials else self.plan_for(states, cycle)
        by_their_laws = while_absent(states)
        if not plan.recurring:
            return by_their_laws
        full_rates = states_over(cycle, events, columns, brief=True).intensity
        with_repeats = sum(while_absent(states_in(one, states, full_rates)) for one in plan.passes)
        return numpy.maximum(by_their_laws, with_repeats)

    @cached_property
    def averages(self) -> dict[str, Average]:
        down = self.root_states(self._states._replace(intensity=0.0 * self._states.intensity)).down @ self.cycle.weights
        rate = self.rates(self.events, self.cycle)[:, 0]
        saturated = gates_above(self.model, self.saturated)
        at_rest = {name: 0.0 if isinstance(event, Ageing) else event for name, event in self.events.items()}
        down_at_rest = self.root_states(states_over(self.cycle._replace(instants=[0.0]), at_rest)).down[:, 0]
        assuming_life = gates_above(self.model, self.waiting_gates)
        averages = {}
        for at, name in enumerate(self.names):
            averages[name] = Average(
                rate=float(rate[at]) if name in self.with_a_rate else None,
                probability=min(float(down[at]), 1.0),
                probability_at_rest=float(down_at_rest[at]),
                assumes_life=name in assuming_life,
                is_saturated=name in saturated and name in self.model.gates,
            )
        return averages

    @cached_property
    def with_a_rate(self) -> set[str]:
        rated = {name for name, event in self.ageing.items() if event}
        return gates_above(self.model, rated) - gates_above(self.model, self.ageing.keys() - rated)

    @cached_property
    def saturated(self) -> list[str]:
        """An event that has only a repair time is left out, since its user has said how long it lasts."""
        found = []
        for name in self._plan.saturated:
            event = self.ageing[name]
            if event and (event.interval or event.is_never_restored):
                found.append(name)
        return found

    @cached_property
    def never_restored(self) -> list[str]:
        return [name for name, event in self.ageing.items() if event and event.is_never_restored]

    @cached_property
    def waiting_gates(self) -> list[str]:
        """Those under which a failure that is never restored waits for a second one."""
        lasting, rated = gates_above(self.model, self.never_restored), self.with_a_rate
        return [
            name
            for name, gate in self.model.gates.items()
            if name in lasting and needs_several(gate) and sum(one in rated for one in gate.inputs) > 1
        ]

    @property
    def _sets(self) -> Diagram:
        assert self.solution.cut_sets
        return self.solution.cut_sets

    def cut_set_count(self) -> int:
        return int(cut_sets.total(self._sets, [1] * len(self.events)))

    def single_points(self) -> list[str]:
        names = list(self.events)
        return list(dict.fromkeys(whole_event(names[event]) for event in cut_sets.single_events(self._sets)))

    def _states_with_repeats(self) -> States:
        recurring = self._plan.recurring
        intensity = self._states.intensity.copy()
        intensity[recurring] = states_over(self.cycle, self.events, brief=True).intensity[recurring]
        return self._states._replace(intensity=intensity)

    def leading_cut_sets(self, wanted: int) -> list[RankedSet]:
        """Ranked by rate where the top has one, else by probability. A share is of the sum over all the sets."""
        names, down = list(self.events), [down for down, _ in self.model.chances.values()]
        by_rate = self.has_rate and bool(self.averages[self.model.top].rate)
        if by_rate:
            states = self._states_with_repeats()
            weights = self.cycle.weights
            whole = float(cut_sets.total_intensity(self._sets, states, self.budget) @ weights)
            found = cut_sets.leading(
                self._sets, (states.down @ weights).tolist(), (states.intensity @ weights).tolist()
            )
        else:
            whole, found = cut_sets.total(self._sets, down), cut_sets.leading(self._sets, down, [0.0] * len(down))
        ranked = []
        for members in islice(found, wanted + _SPARE_CANDIDATES * by_rate):
            self.budget.check("Ranking the cut sets")
            chance = math.prod((down[event] for event in members), start=1.0)
            rate = float(cut_sets.set_intensity(members, states) @ weights) if by_rate else None
            share = (chance if rate is None else rate) / whole if whole else 0.0
            ranked.append(RankedSet(sorted(names[event] for event in members), chance, rate, share))
        return sorted(ranked, key=lambda one: (-float(f"{one.share:.9g}"), len(one.events), one.events))[:wanted]
