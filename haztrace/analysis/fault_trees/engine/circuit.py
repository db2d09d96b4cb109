"""A tree as numbered nodes, where a negative number is the node's negation.

OR is kept as a negated AND of negations, so that each rewriting rule has one case.
"""

from collections.abc import Iterable, Sequence
from operator import neg
from typing import NamedTuple

from haztrace.analysis.fault_trees.forest import bottom_up
from haztrace.analysis.fault_trees.model import Model

TRUE, FALSE = 1, -1
FIRST_EVENT = 2
ALL, ODD = 0, -1  # in place of a number of votes


class Node(NamedTuple):
    votes: int  # how many inputs must hold
    inputs: tuple[int, ...]


class Circuit:
    def __init__(self, event_count: int) -> None:
        self.first_gate = FIRST_EVENT + event_count
        self.nodes: dict[int, Node] = {}  # each after its inputs
        self._numbers: dict[tuple[int, ...], int] = {}  # by the votes and the sorted inputs

    def all_of(self, inputs: Iterable[int]) -> int:
        distinct = dict.fromkeys(inputs)
        distinct.pop(TRUE, None)
        if FALSE in distinct or not distinct.keys().isdisjoint(map(neg, distinct)):
            return FALSE
        return self._add(ALL, list(distinct)) if len(distinct) > 1 else next(iter(distinct), TRUE)

    def any_of(self, inputs: Iterable[int]) -> int:
        return -self.all_of(map(neg, inputs))

    def gate(self, votes: int, inputs: Sequence[int]) -> int:
        if votes == ALL:
            return self.all_of(inputs)
        unknown = [one for one in inputs if abs(one) != TRUE]
        if votes == ODD:
            odd = self._add(ODD, unknown) if len(unknown) > 1 else next(iter(unknown), FALSE)
            return -odd if inputs.count(TRUE) % 2 else odd
        votes -= inputs.count(TRUE)
        if not 0 < votes <= len(unknown):
            return TRUE if votes <= 0 else FALSE
        if votes == 1:
            return self.any_of(unknown)
        return self.all_of(unknown) if votes == len(unknown) else self._add(votes, unknown)

    def gates_under(self, tops: Iterable[int]) -> list[int]:
        """Each after its inputs."""
        nodes = self.nodes
        return bottom_up(
            (abs(top) for top in tops if abs(top) in nodes),
            lambda gate: [one for one in map(abs, nodes[gate].inputs) if one in nodes],
        )

    def _add(self, votes: int, inputs: list[int]) -> int:
        number = self._numbers.setdefault((votes, *sorted(inputs)), self.first_gate + len(self.nodes))
        if number not in self.nodes:
            self.nodes[number] = Node(votes, tuple(inputs))
        return number


def circuit_of(model: Model) -> tuple[Circuit, dict[str, int]]:
    """The circuit, and the node of each name. Events are numbered in the model's order."""
    circuit = Circuit(len(model.events))
    numbers = {name: number for number, name in enumerate(model.events, FIRST_EVENT)}
    for name, gate in model.gates.items():
        inputs = [numbers[one] for one in gate.inputs]
        if gate.kind in ("atleast", "xor"):
            number = circuit.gate(gate.k if gate.kind == "atleast" else ODD, inputs)
        else:
            number = circuit.all_of(inputs) if gate.kind in ("and", "nand") else circuit.any_of(inputs)
        numbers[name] = -number if gate.kind in ("not", "nand", "nor") else number
    return circuit, numbers
