"""Open-PSA parameters in FIT or years. They are converted to hours, but only where that cannot be a mistake."""

from collections.abc import Callable

from haztrace.analysis.fault_trees.expressions import TIME, Call, Expression, parameters_in

IN_HOURS = {"fit": 1e-9, "years-1": 1 / 8760, "years": 8760.0}

# What each argument of a function is: r for a rate, t for a time, and - for a plain number.
_ARGUMENTS = {
    ("exponential", 2): "rt",
    ("GLM", 4): "-rrt",
    ("Weibull", 4): "t-tt",
    ("periodic_test", 4): "rttt",
    ("periodic_test", 5): "rrttt",
}
_MEASURES = {"fit": "r", "years-1": "r", "years": "t"}


def unit_problem(expression: Expression, unit_of: Callable[[str], str]) -> str:
    """Why converting the parameters of this expression may give a wrong figure, or nothing.

    A model that calculates with such a parameter may be converting it already. Beside years, a bare number may be
    in years too.
    """
    converted = [name for name in parameters_in(expression) if unit_of(name) in IN_HOURS]
    if not converted:
        return ""
    first = f"{converted[0]} is in {unit_of(converted[0])}"
    misplaced = f"{first}, so it can only be given directly as a rate or a time. Convert it to hours or hours-1."
    if not isinstance(expression, Call):
        return misplaced
    measures = _ARGUMENTS.get((expression.function, len(expression.arguments)), "-" * len(expression.arguments))
    has_years = any(unit_of(name).startswith("years") for name in converted)
    for argument, measure in zip(expression.arguments, measures, strict=True):
        unit = unit_of(argument) if isinstance(argument, str) else ""
        if unit in IN_HOURS and _MEASURES[unit] != measure:
            return misplaced
        if isinstance(argument, Call) and unit_problem(argument, unit_of):
            return unit_problem(argument, unit_of)
        if has_years and measure != "-" and not unit and argument not in (TIME, 0.0):
            return f"{first}, but a rate or time beside it has no unit. Make that a parameter with a unit."
    return ""
