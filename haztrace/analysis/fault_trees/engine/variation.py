"""How the figures move with the test intervals, and with the uncertainty in the data."""

from typing import Any

from haztrace.analysis.fault_trees.engine.cycle import Ageing, ageing_of, states_over
from haztrace.analysis.fault_trees.engine.solved import Solved
from haztrace.analysis.fault_trees.laws import Number
from haztrace.analysis.fault_trees.values import Values

_TRIALS_AT_ONCE = 100


def rate_with_intervals_scaled(solved: Solved, factor: float) -> float:
    def scaled(event: Ageing | Number) -> Ageing | Number:
        if not isinstance(event, Ageing) or not event.interval:
            return event
        return event._replace(arguments=[*event.arguments[:-2], *(hours * factor for hours in event.arguments[-2:])])

    events = {name: scaled(event) for name, event in solved.events.items()}
    return float(solved.rates(events, solved.cycle_for(events))[0, 0])


def draws(solved: Solved, trials: int, seed: int) -> tuple[Any, Any]:
    """The top's probability in each trial, and its rate (None for a tree without one)."""
    import numpy

    model, random = solved.model, numpy.random.default_rng(seed)
    cycle = solved.cycle_for(solved.events if solved.has_rate else {}, _TRIALS_AT_ONCE)
    probabilities, rates = [], []
    for done in range(0, trials, _TRIALS_AT_ONCE):
        solved.budget.check(f"Sampling: trial {done:,} of {trials:,}")
        count = min(_TRIALS_AT_ONCE, trials - done)
        with numpy.errstate(all="ignore"):
            values = Values(model.parameters, model.mission_time, random, count)
            events = {name: values.of(expression) for name, expression in model.events.items()}
            at_mission_time = states_over(cycle._replace(instants=[0.0]), events, count)
            probabilities.append(solved.root_states(at_mission_time).down[0])
            if solved.has_rate:
                events |= {
                    name: _drawn(ageing_of(model.events[name], values), mean) for name, mean in solved.ageing.items()
                }
                rates.append(solved.rates(events, cycle, count)[0])
    return numpy.concatenate(probabilities), numpy.concatenate(rates) if rates else None


def _drawn(event: Ageing | None, mean: Ageing | None) -> Ageing:
    """The times of the tests stay at their means, for which the cycle was planned."""
    assert event and mean
    return event._replace(arguments=[*event.arguments[:-2], *mean.arguments[-2:]]) if mean.interval else event
