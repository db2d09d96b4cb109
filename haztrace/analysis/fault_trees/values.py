"""Working out expressions: at their means, or as arrays of random draws."""

import math
import operator
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

from haztrace.analysis.fault_trees import laws
from haztrace.analysis.fault_trees.expressions import DEVIATES, Call, Expression, parts
from haztrace.analysis.fault_trees.laws import Chances, Number, maths
from haztrace.errors import InputError

_LAWS: dict[str, Callable[..., Chances]] = {
    "exponential": laws.exponential,
    "GLM": laws.repairable,
    "Weibull": laws.weibull,
    "periodic_test": laws.periodic_test,
}
_FOLDS: dict[str, Callable[[Number, Number], Number]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "min": lambda first, second: first * (first <= second) + second * (first > second),
    "max": lambda first, second: first * (first >= second) + second * (first < second),
}


class Values:
    def __init__(self, parameters: Mapping[str, Expression], time: float, random: Any = None, trials: int = 0) -> None:
        """`parameters` come after those that they use. With a numpy generator, each deviate is a column of draws."""
        self.time = time
        self._parameters, self._random, self._trials = parameters, random, trials
        self._known: dict[str, Number] = {}
        self._ageing: set[str] = set()
        for name, expression in parameters.items():
            try:
                self._known[name] = self.of(expression)
            except InputError as error:
                raise InputError(f"the parameter {name}: {error}") from None
            if self.changes_with_time(expression):
                self._ageing.add(name)

    def of(self, expression: Expression) -> Number:
        if not isinstance(expression, Call):
            return self._known[expression] if isinstance(expression, str) else expression
        arguments = self.arguments(expression)
        try:
            return self._apply(expression.function, arguments)
        except (ArithmeticError, ValueError):
            shown = ", ".join(f"{argument:g}" for argument in arguments if isinstance(argument, float))
            raise InputError(f"{expression.function}({shown}) has no value. Correct its arguments.") from None

    def chances(self, expression: Expression) -> Chances:
        down, law = self.of(expression), self.resolved(expression)
        if isinstance(law, Call) and law.function in _LAWS and isinstance(down, float):
            return _LAWS[law.function](*self.arguments(law))
        return down, 1 - down

    def arguments(self, expression: Call) -> list[Number]:
        values = [self.of(argument) for argument in expression.arguments]
        if self._random is not None and expression.function in _LAWS:
            return [value * (value > 0) for value in values]  # a normal deviate reaches below zero
        return values

    def resolved(self, expression: Expression) -> float | Call:
        while isinstance(expression, str):
            expression = self._parameters[expression]
        return expression

    def changes_with_time(self, expression: Expression) -> bool:
        return any(
            part.function == "time" if isinstance(part, Call) else part in self._ageing for part in parts(expression)
        )

    def _apply(self, function: str, arguments: list[Number]) -> Number:
        if function in _LAWS:
            if self._random is None and not _is_sensible(function, arguments):
                raise ValueError
            return _LAWS[function](*arguments)[0]
        if function in _FOLDS:
            return reduce(_FOLDS[function], arguments)
        if function in DEVIATES:
            return _mean(function, *arguments) if self._random is None else self._draw(function, *arguments)
        match function:
            case "time":
                return self.time
            case "pi":
                return math.pi
            case "factors":
                raise ValueError
            case "neg":
                return -arguments[0]
            case "mean":
                return sum(arguments) / len(arguments)
        return getattr(maths(*arguments), "fabs" if function == "abs" else function)(*arguments) * 1.0

    def _draw(self, function: str, first: Number, second: Number, level: Number | None = None) -> Number:
        if level is not None:
            from statistics import NormalDist

            import numpy

            second = numpy.log(second) / numpy.vectorize(NormalDist().inv_cdf)(level)
            first = numpy.log(first) - second**2 / 2
        return getattr(self._random, function.removesuffix("_deviate"))(first, second, (self._trials, 1))


def _is_sensible(law: str, arguments: list[float]) -> bool:
    return all(0 <= argument <= 1e30 for argument in arguments) and (law != "periodic_test" or arguments[-3] >= 1e-6)


def _mean(function: str, first: float, second: float, level: float | None = None) -> float:
    match function:
        case "uniform_deviate" if first <= second:
            return (first + second) / 2
        case "normal_deviate" if second >= 0:
            return first
        case "gamma_deviate" if min(first, second) > 0:
            return first * second
        case "beta_deviate" if min(first, second) > 0:
            return first / (first + second)
        case "lognormal_deviate" if level is None and second >= 0:
            return math.exp(first + second**2 / 2)
        case "lognormal_deviate" if level is not None and first > 0 and second >= 1 and 0.5 < level < 1:
            return first
    raise ValueError
