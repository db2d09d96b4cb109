"""The test cycle: how each event ages within it, and the instants over which a rate is averaged."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from haztrace.analysis.fault_trees import laws
from haztrace.analysis.fault_trees.engine.evaluation import States
from haztrace.analysis.fault_trees.expressions import LAWS, TIME, Call, Expression
from haztrace.analysis.fault_trees.laws import Number
from haztrace.analysis.fault_trees.values import Values
from haztrace.errors import InputError

MAX_INSTANTS = 8191  # a prime, so that evenly spaced instants meet every phase of every test


class Ageing(NamedTuple):
    """An event whose probability changes with time: `scale` times one of the laws."""

    law: str
    arguments: list[Number]  # without the time
    scale: Number = 1.0

    @property
    def interval(self) -> float | None:
        return self.arguments[-2] if self.law == "periodic_test" else None

    @property
    def repair_time(self) -> float | None:
        at = {("GLM", 3): 2, ("periodic_test", 4): 1}.get((self.law, len(self.arguments)))
        return 1 / self.arguments[at] if at and self.arguments[at] else None

    @property
    def is_never_restored(self) -> bool:
        return not (self.interval or self.repair_time)


class Cycle(NamedTuple):
    instants: Any
    weights: Any
    life: float  # for how long an event that is never restored ages
    is_sampled: bool


def ageing_of(expression: Expression, values: Values) -> Ageing | None:
    """None if the expression changes with time in some other way than a law does."""
    scale, part = _factored(expression, values)
    if not isinstance(part, Call) or part.function not in LAWS:
        return None
    pace, time = _factored(part.arguments[-1], values)
    if time != TIME or any(map(values.changes_with_time, part.arguments[:-1])):
        return None
    arguments = values.arguments(part)[:-1]
    if part.function == "exponential":
        return Ageing(part.function, [arguments[0] * pace], scale)
    return Ageing(part.function, arguments, scale) if values.resolved(part.arguments[-1]) == TIME else None


def _factored(expression: Expression, values: Values) -> tuple[Number, Expression]:
    """A product as a constant and the rest."""
    constant, part = 1.0, values.resolved(expression)
    while isinstance(part, Call) and part.function == "mul":
        changing = [factor for factor in part.arguments if values.changes_with_time(factor)]
        if len(changing) != 1:
            break
        constant = constant * math.prod(values.of(factor) for factor in part.arguments if factor is not changing[0])
        part = values.resolved(changing[0])
    return constant, part


def plan_cycle(events: Sequence[Ageing], mission_time: float, most: int = MAX_INSTANTS) -> Cycle:
    """Gauss's rule between each test and the next, over the time after which all the tests repeat."""
    from fractions import Fraction

    import numpy

    tests = {(event.interval, event.arguments[-1] % event.interval) for event in events if event.interval}
    life = max([mission_time, *(interval for interval, _ in tests)])
    if any(event.is_never_restored for event in events):
        tests |= {(life, 0.0), *((life, e.arguments[2] % life) for e in events if e.law == "Weibull")}
    if not tests:
        return Cycle(numpy.zeros(1), numpy.ones(1), life, False)
    periods = [Fraction(f"{interval:.9g}") for interval, _ in tests]
    length = Fraction(math.lcm(*(one.numerator for one in periods)), math.gcd(*(one.denominator for one in periods)))
    if sum(length / period for period in periods) <= most:
        bounds = [first + interval * at for interval, first in tests for at in range(round(length / interval))]
        bounds = _refined(sorted({0.0, *bounds, float(length)}), _quickest_change(events, life))
        if (order := min(12, most // (len(bounds) - 1))) >= 4:
            nodes, weights = numpy.polynomial.legendre.leggauss(order)
            starts, halves = numpy.array(bounds[:-1])[:, None], numpy.diff(bounds)[:, None] / 2
            return Cycle(
                (starts + halves * (nodes + 1)).ravel(), (halves * weights).ravel() / float(length), life, False
            )
    span = float(min(length, 10**5 * max(periods) * Fraction(math.sqrt(2))))
    return Cycle((numpy.arange(most) + 0.381966) * span / most, numpy.full(most, 1 / most), life, True)


def _quickest_change(events: Sequence[Ageing], life: float) -> float:
    """Per hour."""
    failing = sum(
        e.arguments[e.law == "GLM"] for e in events if e.law != "Weibull" and (e.interval or e.is_never_restored)
    )
    repairing = [1 / event.repair_time for event in events if event.interval and event.repair_time]
    return float(max([failing, *repairing, *(1e12 / life for event in events if event.law == "Weibull")]))


def _refined(bounds: list[float], quickest: float) -> list[float]:
    """Shorter pieces just after each test, where something changes quickly."""
    refined = [bounds[0]]
    for start, end in pairwise(bounds):
        cuts = math.ceil(math.log(min(quickest * (end - start), 1e13) / 2, 4)) if quickest * (end - start) > 2 else 0
        refined += [start + (end - start) / 4**cut for cut in range(cuts, -1, -1)]
    return refined


def states_over(cycle: Cycle, events: Mapping[str, Ageing | Number], trials: int = 1, *, brief: bool = False) -> States:
    """With random draws, the instants of the first trial come first, then those of the second.

    With `brief`, each event that has a rate is over as soon as it happens.
    """
    import numpy

    table = numpy.empty((3, len(events), trials, len(cycle.instants)))
    with numpy.errstate(all="ignore"):
        for row, event in enumerate(events.values()):
            down, up, intensity = _state(event, cycle, brief) if isinstance(event, Ageing) else (event, 1 - event, 0.0)
            table[0, row], table[1, row], table[2, row] = down, up, intensity
    if not (is_finite := numpy.isfinite(table).all(axis=(0, 2, 3))).all():
        name = list(events)[is_finite.argmin()]
        raise InputError(f"{name} has no value at some time or in some trial. Look at its figures and distributions.")
    numpy.clip(table[:2], 0, 1, out=table[:2])
    return States(*table.reshape(3, len(events), trials * len(cycle.instants)))


def _state(event: Ageing, cycle: Cycle, brief: bool) -> tuple[Number, Number, Number]:
    age = cycle.instants % cycle.life
    match event.law, event.arguments:
        case "exponential", [rate]:
            down, up = laws.exponential(rate, age)
        case "GLM", [on_demand, rate, repair_rate]:
            down, up = laws.repairable(on_demand, rate, repair_rate, age + 1e30 * (repair_rate > 0))
        case "Weibull", [scale, shape, start]:
            down, up = laws.weibull(scale, shape, start, age)
            rate = shape / scale * ((abs(age - start) + (age == start)) / scale) ** (shape - 1) * (age > start)
        case _, [rate, *repair, interval, first]:
            found = laws.usually_found_down(rate, repair[0], interval) if repair else 0.0
            down, up = laws.after_test(rate, repair[0] if repair else None, found, (cycle.instants - first) % interval)
    if brief:
        return 0.0, 1.0, event.scale * rate
    return event.scale * down, 1 - event.scale + event.scale * up, event.scale * rate * up
