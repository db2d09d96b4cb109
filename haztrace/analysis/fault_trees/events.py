"""From the fields of a basic event to the expression for its probability."""

from collections.abc import Iterable

from haztrace.analysis.fault_trees.coverage import DETECTED, UNDETECTED, coverage_of
from haztrace.analysis.fault_trees.expressions import TIME, Call, Expression
from haztrace.analysis.fault_trees.forest import Forest

_FIGURES = ("rate", "probability", "expression", "state")
_NEED_A_RATE = ("test_interval", "repair_time")


def is_quantified(forest: Forest, name: str) -> bool:
    return not forest.events[name].keys().isdisjoint(_FIGURES)


def check_event(forest: Forest, name: str) -> None:
    fields = forest.events[name]
    given = [figure for figure in _FIGURES if figure in fields]
    if len(given) > 1:
        forest.refuse(name, f"has both {given[0]} and {given[1]}. Keep one.")
    if given and given != ["rate"] and (timing := [field for field in _NEED_A_RATE if field in fields]):
        forest.refuse(name, f"has a {timing[0]}, which goes with a rate and not with its {given[0]}. Remove one.")
    if "k" in fields:
        forest.refuse(name, "has a k but no gate. Remove the k, or make it an atleast gate.")


def check_gate_times(forest: Forest, gate: str) -> None:
    """Only the events' own times are used, so a gate may repeat them but not stand in for them."""
    for field in filter(forest.events[gate].__contains__, _NEED_A_RATE):
        for name in forest.under(gate):
            is_timed = not forest.is_gate(name) and forest.events[name].keys().isdisjoint(("probability", "state"))
            if is_timed and forest.number(name, field) != forest.number(gate, field):
                forest.refuse(gate, f"is a gate, so its {field} would not apply to {name}. Move it to the events.")


def event_expression(forest: Forest, name: str) -> Expression:
    fields = forest.events[name]
    if "expression" in fields:
        return forest.expression(name, fields)
    if "probability" in fields:
        return figure(forest, name)
    interval = forest.number(name, "test_interval")
    if not interval and coverage_of(forest, name) not in (None, 1.0):  # where it is not split, it earns no credit
        return with_rate(figure(forest, name), None, None)
    return with_rate(figure(forest, name), interval, forest.number(name, "repair_time"))


def split_by_coverage(
    name: str, rate: Expression, interval: float | None, repair_time: float | None, coverage: float
) -> dict[str, Expression]:
    """The failures that diagnostics find at once, and those that wait for a test. A part with no rate is left out."""
    parts: dict[str, Expression] = {}
    if coverage > 0:
        parts[name + DETECTED] = with_rate(Call("mul", (coverage, rate)), None, repair_time)
    if coverage < 1:
        repair_after_test = repair_time if interval else None
        parts[name + UNDETECTED] = with_rate(Call("mul", (1 - coverage, rate)), interval, repair_after_test)
    return parts


def with_rate(rate: Expression, interval: float | None, repair_time: float | None) -> Call:
    repair = (1 / repair_time,) if repair_time else ()
    if interval:
        return Call("periodic_test", (rate, *repair, interval, interval, TIME))
    return Call("GLM", (0.0, rate, *repair, TIME)) if repair else Call("exponential", (rate, TIME))


def figure(forest: Forest, name: str) -> Expression:
    """The rate or the probability: a number, or the parameter that stands for its distribution."""
    return _draw_name(forest, name) if _is_uncertain(forest, name) else mean_figure(forest, name)


def mean_figure(forest: Forest, name: str) -> float:
    return forest.number(name, "rate" if "rate" in forest.events[name] else "probability") or 0.0


def shared_draws(forest: Forest, names: Iterable[str]) -> dict[str, Expression]:
    return {
        _draw_name(forest, name): Call("lognormal_deviate", (mean_figure(forest, name), _spread(forest, name), 0.95))
        for name in names
        if _is_uncertain(forest, name)
    }


def _is_uncertain(forest: Forest, name: str) -> bool:
    return "error_factor" in forest.events[name] and _spread(forest, name) > 1 and mean_figure(forest, name) > 0


def _spread(forest: Forest, name: str) -> float:
    return forest.number(name, "error_factor") or 1.0


def _draw_name(forest: Forest, name: str) -> str:
    """Events that take the same figure from the same place are wrong together, so they share one draw."""
    origin = forest.text(name, "ccf_group") or forest.text(name, "source") or name
    return f"{mean_figure(forest, name)!r} within {_spread(forest, name)!r} from {origin}"
