"""Splitting a circuit into modules, which share no event and are solved apart."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from haztrace.analysis.fault_trees.engine.circuit import TRUE, Circuit
from haztrace.analysis.fault_trees.forest import bottom_up


class Module(NamedTuple):
    tops: Sequence[int]
    gates: list[int]  # each after its inputs
    variables: list[int]  # events and other modules, from the top of the diagram down


def independent_gates(circuit: Circuit, top: int) -> set[int]:
    """By Dutuit and Rauzy's dates: a depth-first walk meets all below such a gate only while it is inside it."""
    nodes = circuit.nodes
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    left: dict[int, int] = {}
    waiting, date = [abs(top)], 0
    while waiting:
        node, date = waiting.pop(), date + 1
        if node < 0:
            left[-node] = date
            continue
        last[node] = date
        if first.setdefault(node, date) == date and node in nodes:
            waiting.append(-node)
            waiting += map(abs, nodes[node].inputs)
    found = set()
    for gate, leaving in left.items():
        inputs = list(map(abs, nodes[gate].inputs))
        earliest, latest = min(map(first.__getitem__, inputs)), max(map(last.__getitem__, inputs))
        if first[gate] < earliest and latest < leaving:
            found.add(gate)
        first[gate], last[gate] = min(first[gate], earliest), max(last[gate], latest)
    return found


def modules_of(circuit: Circuit, top: int) -> list[Module]:
    """Each before the modules inside it."""
    independent = independent_gates(circuit, top)
    modules = [module_of(circuit, [top], independent)]
    for module in modules:
        modules += [module_of(circuit, [one], independent) for one in module.variables if one in independent]
    return modules


def module_of(circuit: Circuit, tops: Sequence[int], independent: Collection[int] = ()) -> Module:
    nodes = circuit.nodes
    starts = dict.fromkeys(abs(top) for top in tops if abs(top) != TRUE)

    def is_gate(node: int) -> bool:
        return node in nodes and (node in starts or node not in independent)

    order = bottom_up(starts, lambda node: map(abs, nodes[node].inputs) if is_gate(node) else ())
    return Module(tops, list(filter(is_gate, order)), [node for node in order if not is_gate(node)])
