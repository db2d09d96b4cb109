"""The rate of a gate, worked out so that an event which happens often is counted every time.

By its law, an event stays true until it is tested or repaired, and meanwhile it can neither happen again nor let
another event cause the top. A frequent demand would then count once in each test interval. So an event is taken to
last only where that helps another event to cause the top. docs/fault-tree-maths.md gives the method.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

from haztrace.analysis.fault_trees.engine.evaluation import States
from haztrace.analysis.fault_trees.model import Gate, Model

FREQUENT = 0.01  # the share of the time for which an event is true
SATURATED = 0.1
_NEGATIONS = ("not", "nand", "nor", "xor")


class Pass(NamedTuple):
    """One evaluation of the tree. Events go by their position in the model."""

    counted: list[int]  # the events whose failures it counts
    brief: list[int]  # the events that are over as soon as they happen


class Plan(NamedTuple):
    """The passes whose rates add up to that of the tree."""

    passes: list[Pass]
    recurring: list[int]  # the events that keep their full rate while they are true
    saturated: list[str]  # the events for which the rate may still be too low


def plan_passes(model: Model, shares: Mapping[str, float], most: int) -> Plan:
    """Plan at most `most` passes. `shares` says for how much of the time each event with a rate is true."""
    position = {name: at for at, name in enumerate(model.events)}
    negated = _under(model, lambda gate: gate.kind in _NEGATIONS)
    rated = gates_above(model, shares)
    waiting = _under(model, lambda gate: needs_several(gate) and len(rated.intersection(gate.inputs)) > 1)
    never_wait = [position[name] for name in shares if name not in waiting and name not in negated]
    frequent = [name for name in shares if shares[name] > FREQUENT and name in waiting and name not in negated]
    frequent.sort(key=lambda name: -shares[name])

    while True:
        partners = _beside(model, frequent, needs_several)
        bits = {name: 1 << at for at, name in enumerate(frequent)}
        alike = defaultdict(list)  # by the frequent events that must last for them
        for name in shares:
            alike[partners[name] & ~bits.get(name, 0)].append(position[name])
        if len(alike) <= most:
            break
        frequent = frequent[: len(frequent) // 2]

    passes = []
    for lasting, counted in alike.items():
        brief = [position[name] for name in frequent if not lasting & bits[name]]
        passes.append(Pass(counted, never_wait + brief))

    rivals = _beside(model, frequent, _has_alternatives)
    helps_and_hides = 0
    for name in shares:
        helps_and_hides |= partners[name] & rivals[name] & ~bits.get(name, 0)
    saturated = []
    for name, share in shares.items():
        is_left_as_it_is = name not in bits and (name in waiting or name in negated)
        if share > SATURATED and (is_left_as_it_is or helps_and_hides & bits.get(name, 0)):
            saturated.append(name)
    return Plan(passes, never_wait + [position[name] for name in frequent], saturated)


def states_in(one: Pass, states: States, full_rates: Any) -> States:
    """The events as one pass sees them. `full_rates` has the intensity of each if it is never true for long."""
    down = states.down.copy()
    up = states.up.copy()
    down[one.brief] = 0.0
    up[one.brief] = 1.0
    intensity = 0.0 * states.intensity
    intensity[one.counted] = states.intensity[one.counted]
    counted_in_full = sorted(set(one.counted).intersection(one.brief))
    intensity[counted_in_full] = full_rates[counted_in_full]
    return States(down, up, intensity)


def needs_several(gate: Gate) -> bool:
    """Whether one failure must wait there for another."""
    return gate.kind == "and" or gate.k > 1


def gates_above(model: Model, names: Collection[str]) -> set[str]:
    """These gates and events, with every gate above them."""
    found = set(names)
    if found:
        for name, gate in model.gates.items():
            if not found.isdisjoint(gate.inputs):
                found.add(name)
    return found


def _has_alternatives(gate: Gate) -> bool:
    return gate.kind == "or" or 0 < gate.k < len(gate.inputs)


def _under(model: Model, is_wanted: Callable[[Gate], bool]) -> set[str]:
    found: set[str] = set()
    for name, gate in reversed(model.gates.items()):
        if name in found or is_wanted(gate):
            found.update(gate.inputs)
    return found


def _beside(model: Model, events: Sequence[str], is_wanted: Callable[[Gate], bool]) -> dict[str, int]:
    """For each name, which of `events` lie under another input of a wanted gate above it, with a bit for each."""
    beside: dict[str, int] = defaultdict(int)
    if not events:
        return beside
    below = defaultdict(int, {name: 1 << at for at, name in enumerate(events)})
    under_two_inputs: dict[str, int] = defaultdict(int)
    for name, gate in model.gates.items():
        for one in gate.inputs:
            under_two_inputs[name] |= below[name] & below[one]
            below[name] |= below[one]
    for name, gate in reversed(model.gates.items()):
        for one in gate.inputs:
            beside[one] |= beside[name]
            if is_wanted(gate):
                beside[one] |= under_two_inputs[name] | (below[name] & ~below[one])
    return beside
