"""Building the binary decision diagram of each module with oxidd."""

import operator
import os
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import Any

from oxidd.bdd import BDDManager

from haztrace.analysis.fault_trees.engine.circuit import ALL, FALSE, ODD, TRUE, Circuit
from haztrace.analysis.fault_trees.engine.modules import Module
from haztrace.analysis.fault_trees.limits import OutOfNodes

_LARGEST_CACHE = 2**22


def new_manager(kind: Any, nodes: int, variables: int, likely_work: int) -> Any:
    """Room for nodes costs nothing until it is used, but the cache is cleared at the start.

    With a cache much smaller than the diagram, one operation can run for many minutes without ever filling the room.
    """
    os.environ.setdefault("OXIDD_STACK_SIZE", str(32 * 2**20))
    if nodes <= 2 * variables:
        raise OutOfNodes(nodes)
    manager = kind(nodes, max(2**12, min(likely_work, nodes, _LARGEST_CACHE)), 1)
    manager.add_vars(variables)
    return manager


class Builder:
    """Each gate is built in the sense in which it is false while nothing has failed.

    A coherent tree then needs no negation, and a module's variable stands for its failure.
    """

    def __init__(self, circuit: Circuit, modules: Sequence[Module], nodes: int, report: Callable[[str], None]) -> None:
        self._circuit, self._report = circuit, report
        self.variables = [variable for module in modules for variable in module.variables]
        widest = max(len(module.variables) + len(module.gates) for module in modules)
        self.manager = new_manager(BDDManager, nodes, len(self.variables), 16 * widest**2)
        self._levels = {variable: level for level, variable in enumerate(self.variables)}
        self._true_at_rest = {TRUE}
        self._built: dict[int, Any] = {}
        self._impossible: set[int] = set()  # modules that contradict themselves
        self._gates_built, self._gate_count = 0, sum(len(module.gates) for module in modules)
        self.is_coherent = True  # of the module built last

    def failure_of(self, node: int) -> int:
        return -node if node in self._true_at_rest else node

    def build(self, module: Module, is_inner: bool) -> list[Any]:
        """The function of each top, or of an inner module's failure. Inner modules are built first."""
        nodes, self.is_coherent = self._circuit.nodes, True
        self._built = {self.failure_of(one): self._variable(one) for one in module.variables}
        self._built[FALSE] = self.manager.false()
        self._true_at_rest |= {-one for one in module.variables if one not in nodes}
        last_user = {abs(one): gate for gate in module.gates for one in nodes[gate].inputs}
        last_user |= dict.fromkeys(map(abs, module.tops), 0)
        for gate in module.gates:
            self._build_gate(gate)
            for one in nodes[gate].inputs:
                if last_user[abs(one)] == gate:
                    self._built.pop(one, None)
                    self._built.pop(-one, None)
            self._gates_built += 1
        functions = [self._function(self.failure_of(top) if is_inner else top) for top in module.tops]
        if is_inner and not functions[0].satisfiable():
            self._impossible.add(module.tops[0])
        return functions

    def _variable(self, node: int) -> Any:
        return self.manager.false() if node in self._impossible else self.manager.var(self._levels[node])

    def _function(self, node: int) -> Any:
        if node not in self._built:
            self._built[node] = ~self._built[-node]
            self.is_coherent = False
        return self._built[node]

    def _build_gate(self, gate: int) -> None:
        votes, inputs = self._circuit.nodes[gate]
        holding = sum(one in self._true_at_rest for one in inputs)
        is_true = holding % 2 == 1 if votes == ODD else holding >= (votes or len(inputs))
        self._true_at_rest.add(gate if is_true else -gate)
        if votes == ODD:
            self.is_coherent = False
            function = reduce(
                operator.xor, self._deepest_first([self._function(self.failure_of(one)) for one in inputs])
            )
        else:
            functions = [self._function(-one if is_true else one) for one in inputs]
            if votes == ALL:
                function = reduce(operator.or_ if is_true else operator.and_, self._deepest_first(functions))
            else:
                function = self._at_least(len(inputs) - votes + 1 if is_true else votes, functions)
        self._built[self.failure_of(gate)] = function

    def _at_least(self, votes: int, functions: list[Any]) -> Any:
        reached = [self.manager.true()] + [self.manager.false()] * votes
        for seen, function in enumerate(self._deepest_first(functions), 1):
            for count in range(min(seen, votes), max(0, votes - len(functions) + seen - 1), -1):
                reached[count] = function.ite(reached[count - 1], reached[count])
        return reached[votes]

    def _deepest_first(self, functions: list[Any]) -> Iterator[Any]:
        doing = f"Building the decision diagram: gate {self._gates_built + 1:,} of {self._gate_count:,}"
        for function in sorted(functions, key=lambda function: function.node_level() or 0, reverse=True):
            self._report(doing)
            yield function
