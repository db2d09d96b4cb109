"""Probabilities and rates from a diagram. The same steps run on floats, on decimals and on numpy arrays."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from haztrace.analysis.fault_trees.engine.diagram import FIRST_NODE, WORTH_NUMPY, Diagram, Step
from haztrace.analysis.fault_trees.engine.solving import Solution
from haztrace.analysis.fault_trees.laws import Chances
from haztrace.analysis.fault_trees.limits import Budget

_CELLS_AT_ONCE = 2**22
# A rate's rounding error is about 1e-16 of the probability times the sum of the events' rates.
_SAFE_FROM_ROUNDING = 1e-8


class States(NamedTuple):
    """Arrays with a row for each event or root, and a column for each instant."""

    down: Any
    up: Any
    intensity: Any


def spread_chances(steps: Iterable[Step], down: Any, up: Any) -> None:
    for at, variable, high, low in steps:
        failed, working = down[variable], up[variable]
        down[at] = failed * down[high] + working * down[low]
        up[at] = failed * up[high] + working * up[low]


def probability(diagram: Diagram, chances: Sequence[Chances]) -> float:
    failed, working = [chance[0] for chance in chances], [chance[1] for chance in chances]
    if len(diagram.highs) < WORTH_NUMPY:
        down, up = diagram.table(0.0, 1.0, failed), diagram.table(1.0, 0.0, working)
        steps = diagram.nodes()
        spread_chances(islice(steps, max(0, max(diagram.roots[1:], default=0) + 1 - FIRST_NODE)), down, up)
        for at, variable, high, low in steps:  # above the last inner module, the chance of working is not needed
            down[at] = down[variable] * down[high] + up[variable] * down[low]
    else:
        down, up = array_table(diagram, 0, 1, failed), array_table(diagram, 1, 0, working)
        spread_chances(diagram.levels, down, up)
    return min(float(down[diagram.roots[0]]), 1.0)


def array_table(diagram: Diagram, false: int, true: int, events: Any) -> Any:
    import numpy

    events = numpy.asarray(events)
    values = numpy.empty((diagram.first_event + len(events), *events.shape[1:]), events.dtype)
    values[diagram.false], values[diagram.true], values[diagram.first_event :] = false, true, events
    return values


def in_portions(diagram: Diagram, events: States, budget: Budget) -> Iterator[States]:
    """A few instants at a time, to bound the memory."""
    count, instants = events.down.shape
    width = max(1, _CELLS_AT_ONCE // (diagram.first_event + count))
    for start in range(0, instants, width):
        budget.check(f"Working out the rate: instant {start:,} of {instants:,}")
        yield States(*(rows[:, start : start + width] for rows in events))


def root_states(solution: Solution, root_count: int, events: States, budget: Budget) -> States:
    import numpy

    portions = []
    for portion in in_portions(solution.logic, events, budget):
        roots = _root_states(solution, root_count, portion)
        scale = (portion.intensity / numpy.maximum(portion.up, 1e-3)).sum(axis=0)
        if (roots.intensity.sum(axis=1) < _SAFE_FROM_ROUNDING * (roots.down * scale).sum(axis=1)).any():
            roots = _in_decimals(solution, root_count, portion, budget)
        portions.append(roots)
    return States(*(numpy.hstack(rows) for rows in zip(*portions, strict=True)))


def _root_states(solution: Solution, root_count: int, events: States) -> States:
    import numpy

    diagram = solution.logic
    down, up = array_table(diagram, 0, 1, events.down), array_table(diagram, 1, 0, events.up)
    intensity = array_table(diagram, 0, 0, events.intensity)
    spread_chances(diagram.levels, down, up)
    if solution.switches:
        switch_of = numpy.zeros(diagram.first_event, numpy.intp)
        switch_of[list(solution.switches)] = list(solution.switches.values())
    for at, variable, high, low in diagram.levels:
        critical = abs(down[high] - down[low])
        if solution.switches:
            critical = numpy.where(switch_of[at, None] > 0, down[switch_of[at]], critical)
        intensity[at] = (
            down[variable] * intensity[high] + up[variable] * intensity[low] + intensity[variable] * critical
        )
    roots = diagram.roots[:root_count]
    return States(down[roots], up[roots], intensity[roots])


def _in_decimals(solution: Solution, root_count: int, events: States, budget: Budget) -> States:
    from decimal import Decimal, localcontext

    import numpy

    from haztrace.analysis.fault_trees.engine.decimals import DIGITS, exact_chances

    parts = []
    with localcontext(prec=DIGITS):
        width = max(1, 2**16 // solution.logic.first_event)
        for start in range(0, events.down.shape[1], width):
            budget.check("Working out a very small rate with more digits")
            portion = States(*(rows[:, start : start + width] for rows in events))
            down, up = numpy.frompyfunc(exact_chances, 2, 2)(portion.down, portion.up)
            exact = States(down, up, numpy.frompyfunc(Decimal, 1, 1)(portion.intensity))
            parts.append(_root_states(solution, root_count, exact))
    return States(*(numpy.hstack(rows).astype(float) for rows in zip(*parts, strict=True)))
