"""How likely an item is to be down at a time. Every argument may be a float or a numpy array."""

import math
from typing import Any, TypeAlias

Number: TypeAlias = Any
Chances: TypeAlias = tuple[Number, Number]  # down and up, each worked out for itself so that neither loses digits


def maths(*numbers: Number) -> Any:
    """numpy takes longer to load than most trees take to solve, so plain numbers do without it."""
    if all(isinstance(number, float) for number in numbers):
        return math
    import numpy

    return numpy


def exponential(rate: Number, time: Number) -> Chances:
    exponent = -rate * time
    return -maths(exponent).expm1(exponent), maths(exponent).exp(exponent)


def repairable(on_demand: Number, rate: Number, repair_rate: Number, time: Number) -> Chances:
    total = rate + repair_rate
    moved, stayed = exponential(total, time)
    share = moved / (total + (total == 0))
    return rate * share + on_demand * stayed, repair_rate * share + (1 - on_demand) * stayed


def weibull(scale: Number, shape: Number, start: Number, time: Number) -> Chances:
    return exponential(((time - start) * (time > start) / scale) ** shape, 1.0)


def after_test(rate: Number, repair_rate: Number | None, found_down: Number, age: Number) -> Chances:
    """`age` hours after a test, which found the item down with the given probability and began its repair."""
    down, up = exponential(rate, age)
    if repair_rate is None:
        return down, up
    back = _back_in_service(rate, repair_rate, age)
    return down + found_down * (up - back), (1 - found_down) * up + found_down * back


def usually_found_down(rate: Number, repair_rate: Number, interval: Number) -> Number:
    """What each test finds once the cycle has settled."""
    down, _ = exponential(rate, interval)
    leaving = down + _back_in_service(rate, repair_rate, interval)
    return down / (leaving + (leaving == 0))


def periodic_test(rate: Number, *others: Number) -> Chances:
    """A time that falls on a test is taken just before it."""
    repair_rate = others[0] if len(others) == 4 else None
    interval, first, time = others[-3:]
    tested = time > first
    tests = -((first - time) // interval) * tested
    age = (time - first - (tests - 1) * interval) * tested + time * (1 - tested)
    found: Number = 0.0
    if repair_rate is not None:
        settled = usually_found_down(rate, repair_rate, interval)
        carried = exponential(rate, interval)[1] - _back_in_service(rate, repair_rate, interval)
        found = (settled + (exponential(rate, first)[0] - settled) * carried ** ((tests - 1) * tested)) * tested
    return after_test(rate, repair_rate, found, age)


def _back_in_service(rate: Number, repair_rate: Number, age: Number) -> Number:
    """The chance that an item under repair at the start has been repaired and has not failed again."""
    gap = abs(repair_rate - rate)
    slower = rate * (rate <= repair_rate) + repair_rate * (rate > repair_rate)
    span = exponential(gap, age)[0] / (gap + (gap == 0)) + age * (gap == 0)
    return repair_rate * span * exponential(slower, age)[1]
