"""One tree made ready to calculate: checked, with an expression for each event and its common causes written out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from haztrace.analysis.fault_trees.common_cause import Group, check_factors, find_groups, split_group
from haztrace.analysis.fault_trees.coverage import coverage_of
from haztrace.analysis.fault_trees.events import (
    check_event,
    check_gate_times,
    event_expression,
    figure,
    is_quantified,
    shared_draws,
    split_by_coverage,
)
from haztrace.analysis.fault_trees.expressions import DEVIATES, Call, Expression, parameters_in, parts
from haztrace.analysis.fault_trees.forest import Forest, bottom_up
from haztrace.analysis.fault_trees.laws import Chances
from haztrace.analysis.fault_trees.limits import DEFAULT_MISSION_TIME
from haztrace.analysis.fault_trees.values import Values
from haztrace.errors import InputError

_SAME_AS = {"inhibit": "and", "transfer": "or"}
_INPUT_COUNTS = {"not": 1, "transfer": 1, "inhibit": 2}


class Gate(NamedTuple):
    kind: str  # and, or, atleast, xor, not, nand or nor. With no inputs, `and` is true and `or` is false.
    inputs: Sequence[str]
    k: int = 0


@dataclass(frozen=True)
class Model:
    top: str
    gates: dict[str, Gate]  # each after its inputs
    events: dict[str, Expression]
    parameters: dict[str, Expression]  # each after those that it uses
    mission_time: float
    chances: dict[str, Chances]  # of each event at the mission time
    groups: list[Group]
    unit: str

    @property
    def is_uncertain(self) -> bool:
        expressions = (*self.events.values(), *self.parameters.values())
        return any(isinstance(part, Call) and part.function in DEVIATES for one in expressions for part in parts(one))


def build_model(forest: Forest, top: str, mission_time: float = DEFAULT_MISSION_TIME) -> Model:
    if not 0 < mission_time < 1e9:
        raise InputError(f"A mission time of {mission_time:g} hours makes no sense. Give one such as 8760.")
    names = forest.under(top)
    structure = {name: read_gate(forest, name) for name in names}
    basic = [name for name, gate in structure.items() if gate is None]
    _require_figures(forest, basic)
    groups = find_groups(forest, names)
    events = {name: event_expression(forest, name) for name in basic}
    gates: dict[str, Gate] = {}
    for group in groups:
        causes, causes_of = split_group(forest, group)
        for member in filter(structure.__contains__, group.members):
            del events[member]
            gates[member] = Gate("or", causes_of[member])
            events |= {cause: causes[cause] for cause in causes_of[member]}
    for name in basic:
        coverage = coverage_of(forest, name)
        if coverage is not None and name not in gates:
            interval = forest.number(name, "test_interval")
            halves = split_by_coverage(
                name, figure(forest, name), interval, forest.number(name, "repair_time"), coverage
            )
            del events[name]
            events |= halves
            gates[name] = Gate("or", list(halves))
    gates |= {name: gate for name, gate in structure.items() if gate}
    if clash := next((name for name in events if name in gates), None):
        forest.refuse(clash, "has the name of a common cause. Rename it.")
    parameters = _parameters(forest, events, shared_draws(forest, {*basic, *(m for g in groups for m in g.members)}))
    values = Values(parameters, float(mission_time))
    chances = {name: _chances(forest, values, name, expression) for name, expression in events.items()}
    for group in (group for group in groups if group.model):
        _chances(forest, values, group.members[0], event_expression(forest, group.members[0]))
        check_factors(forest, group, values)
    return Model(top, gates, events, parameters, float(mission_time), chances, groups, common_unit(forest, names))


def check_tree(forest: Forest, top: str) -> None:
    """Refuses what is wrong, and lets pass what is only unfinished: a tree is allocated before it has rates."""
    names = forest.under(top)
    gates = [read_gate(forest, name) for name in names]
    find_groups(forest, names)
    common_unit(forest, names)
    if all(gate or is_quantified(forest, name) for name, gate in zip(names, gates, strict=True)):
        build_model(forest, top)


def read_gate(forest: Forest, name: str) -> Gate | None:
    """None for a basic event."""
    fields, inputs = forest.events[name], forest.inputs.get(name, ())
    if "gate" not in fields:
        if inputs:
            forest.refuse(name, f"has inputs, such as {inputs[0]}, but no gate. Give it one: or, and or atleast.")
        check_event(forest, name)
        return Gate("and" if forest.choice(name, "state") == "true" else "or", ()) if "state" in fields else None
    kind = forest.choice(name, "gate")
    if is_quantified(forest, name):
        forest.refuse(name, "is a gate, so its rate comes from its inputs. Remove its own, or put it under allocated.")
    if not inputs:
        forest.refuse(name, "is a gate with no inputs. Give it some, or remove its gate to make it an event.")
    if len(inputs) != _INPUT_COUNTS.get(kind, len(inputs)):
        forest.refuse(name, f"has {len(inputs)} input(s), but the gate '{kind}' takes {_INPUT_COUNTS[kind]}.")
    check_gate_times(forest, name)
    k = int(forest.number(name, "k") or 0)
    if kind == "atleast" and not 1 <= k <= len(inputs):
        forest.refuse(name, f"is an atleast gate with {len(inputs)} input(s), so it needs a k from 1 to {len(inputs)}.")
    if k and k != {"atleast": k, "or": 1, "and": len(inputs)}.get(kind):
        forest.refuse(name, f"has k = {k}, which the gate '{kind}' does not use. Remove it, or make the gate atleast.")
    return Gate(_SAME_AS.get(kind, kind), inputs, k)


def lacks_inputs(forest: Forest, name: str) -> bool:
    """Whether it is a gate with fewer inputs than it needs, as while a tree is being built."""
    kind = forest.choice(name, "gate")
    needed = max(_INPUT_COUNTS.get(kind, 1), forest.number(name, "k") or 0)
    return bool(kind) and len(forest.inputs.get(name, ())) < needed


def common_unit(forest: Forest, names: Sequence[str]) -> str:
    first_with = {forest.choice(name, "unit"): name for name in reversed(names) if "unit" in forest.events[name]}
    if len(first_with) > 1:
        (unit, name), (other_unit, other) = list(first_with.items())[:2]
        forest.refuse(name, f"is per {unit} but {other} is per {other_unit}. Convert one: units cannot be mixed.")
    return next(iter(first_with), "")


def assumed_test_interval(forest: Forest, name: str) -> float | None:
    """The hours between the proof tests of an event, from its field or its expression. None if it assumes none."""
    if forest.is_gate(name):
        return None
    if "periodic_test" not in forest.text(name, "expression"):
        return forest.number(name, "test_interval")
    expression = forest.expression(name, forest.events[name])
    values = Values(_parameters(forest, {name: expression}, {}), DEFAULT_MISSION_TIME)
    tests = [part for part in parts(expression) if isinstance(part, Call) and part.function == "periodic_test"]
    return min((float(values.of(test.arguments[-3])) for test in tests), default=None)


def _require_figures(forest: Forest, basic: Sequence[str]) -> None:
    if bare := [name for name in basic if not is_quantified(forest, name)]:
        others = f" The same goes for {', '.join(bare[1:6])}{', ...' * (len(bare) > 6)}." if bare[1:] else ""
        forest.refuse(bare[0], f"has no rate and no probability. Give it one.{others}")


def _parameters(forest: Forest, events: dict[str, Expression], found: dict[str, Expression]) -> dict[str, Expression]:
    def used_by(user: str, expression: Expression) -> list[str]:
        names = parameters_in(expression)
        for name in names:
            if name not in found:
                if name not in forest.parameters:
                    forest.refuse(user, f"uses the undefined parameter {name}. Define it, or correct the name.")
                found[name] = forest.expression(name, forest.parameters[name])
        return names

    used = [name for user, one in events.items() if not isinstance(one, float) for name in used_by(user, one)]
    return {name: found[name] for name in bottom_up(used, lambda name: used_by(name, found[name]), forest.refuse_loop)}


def _chances(forest: Forest, values: Values, name: str, expression: Expression) -> Chances:
    try:
        down, up = (expression, 1 - expression) if isinstance(expression, float) else values.chances(expression)
    except InputError as error:
        forest.refuse(name, f"cannot be worked out: {error}")
    if not 0 <= down <= 1 + 1e-12:
        forest.refuse(name, f"has a probability of {down:g}. It must lie between 0 and 1.")
    return min(down, 1.0), max(up, 0.0)
