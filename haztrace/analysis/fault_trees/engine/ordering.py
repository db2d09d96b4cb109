"""Ordering a module's variables by a depth-first walk. No walk suits every tree, so each is tried in turn."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from haztrace.analysis.fault_trees.engine.circuit import TRUE, Circuit
from haztrace.analysis.fault_trees.engine.modules import Module
from haztrace.analysis.fault_trees.forest import bottom_up

Walk = Callable[[list[int]], Iterable[int]]  # the order in which to visit a gate's inputs
Supports = dict[int, int]  # the variables under each node, as bits
Order = Callable[[Supports, Counter[int]], Walk]

_WIDEST_TO_RESORT = 50


def _most_shared_first(supports: Supports, uses: Counter[int]) -> Walk:
    """Next is the input that has most in common with what has been placed, else the most used, else the smallest."""
    placed = 0

    def closeness(node: int) -> tuple[int, int, int]:
        return (supports[node] & placed).bit_count(), uses[node], -supports[node].bit_count()

    def walk(inputs: list[int]) -> Iterator[int]:
        nonlocal placed
        inputs = inputs[::-1]  # they are taken from the end, and ties go to the first
        inputs.sort(key=closeness)
        while inputs:
            yield (node := inputs.pop())
            placed |= supports[node]
            if len(inputs) <= _WIDEST_TO_RESORT:
                inputs.sort(key=closeness)

    return walk


def _backwards(*_: object) -> Walk:
    return reversed


def _largest_first(supports: Supports, _: object) -> Walk:
    return lambda inputs: sorted(inputs, key=lambda node: -supports[node].bit_count())


WALKS: tuple[Order, ...] = (_most_shared_first, _backwards, _largest_first)


def ordered(circuit: Circuit, module: Module, make_walk: Order) -> Module:
    if len(module.gates) < 2:
        return module
    inputs = {gate: list(map(abs, circuit.nodes[gate].inputs)) for gate in module.gates}
    supports = {variable: 1 << at for at, variable in enumerate(module.variables)}
    for gate in module.gates:
        supports[gate] = 0
        for one in inputs[gate]:
            supports[gate] |= supports[one]
    walk = make_walk(supports, Counter(one for listed in inputs.values() for one in listed))
    tops = [abs(top) for top in module.tops if abs(top) != TRUE]
    order = bottom_up(tops, lambda node: walk(inputs[node]) if node in inputs else ())
    return module._replace(variables=[node for node in order if node not in inputs])
