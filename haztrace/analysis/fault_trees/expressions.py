"""Open-PSA expressions, and the text form in which the log keeps them: exponential(parameter('L'), time())."""

import ast
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.text import excerpt

MAX_NESTING = 50
_MANY = range(1, 10_000)

DEVIATES = {
    "uniform_deviate": (2,),
    "normal_deviate": (2,),
    "lognormal_deviate": (2, 3),
    "gamma_deviate": (2,),
    "beta_deviate": (2,),
}
LAWS = {"exponential": (2,), "GLM": (4,), "Weibull": (4,), "periodic_test": (4, 5)}
# Every function, with the numbers of arguments that it takes.
ARITIES: dict[str, tuple[int, ...] | range] = {
    **DEVIATES,
    **LAWS,
    **dict.fromkeys(("time", "pi"), (0,)),
    **dict.fromkeys(("neg", "abs", "exp", "log", "log10", "sqrt", "ceil", "floor"), (1,)),
    **dict.fromkeys(("add", "sub", "mul", "div", "min", "max", "mean"), _MANY),
    "pow": (2,),
    "factors": _MANY,  # not a number: the list in ccf_factors
}


class Call(NamedTuple):
    function: str
    arguments: tuple["Expression", ...] = ()


Expression: TypeAlias = float | str | Call  # a string names a parameter
TIME = Call("time")


def call(function: str, *arguments: Expression) -> Call:
    if len(arguments) not in ARITIES[function]:
        counts = ARITIES[function]
        wanted = "at least 1" if counts is _MANY else " or ".join(map(str, counts))
        name = function.replace("_", "-")
        raise InputError(f"{name} with {len(arguments)} arguments is not supported. Give it {wanted}.")
    return Call(function, arguments)


def parts(expression: Expression) -> Iterator[Expression]:
    """The expression and all inside it, without following parameters."""
    waiting = [expression]
    while waiting:
        yield (part := waiting.pop())
        if isinstance(part, Call):
            waiting += part.arguments


def parameters_in(expression: Expression) -> list[str]:
    return [part for part in parts(expression) if isinstance(part, str)]


def to_text(expression: Expression) -> str:
    if isinstance(expression, Call):
        return f"{expression.function}({', '.join(map(to_text, expression.arguments))})"
    return f"parameter({expression!r})" if isinstance(expression, str) else repr(expression)


def from_text(text: str) -> Expression:
    try:
        return _read(ast.parse(text.strip(), mode="eval").body, MAX_NESTING)
    except (SyntaxError, ValueError, OverflowError, RecursionError, MemoryError):
        raise InputError(f"'{excerpt(text)}' is not an expression. Write it like exponential(1e-6, time()).") from None


def _read(node: ast.expr, depth: int) -> Expression:
    match node:
        case ast.Constant(float(number) | int(number)):
            return float(number)
        case ast.UnaryOp(ast.USub(), ast.Constant(float(number) | int(number))):
            return -float(number)
        case ast.Call(ast.Name("parameter"), [ast.Constant(str(name))], []):
            return name
        case ast.Call(ast.Name(function), arguments, []) if depth:
            if function not in ARITIES:
                raise InputError(f"there is no function '{excerpt(function)}'.{did_you_mean(function, ARITIES)}")
            return call(function, *(_read(argument, depth - 1) for argument in arguments))
    raise ValueError
