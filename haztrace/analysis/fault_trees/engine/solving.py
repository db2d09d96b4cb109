"""From a circuit to its flattened diagrams. This is all the work that oxidd does, and it may run in a child process."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDManager

from haztrace.analysis.fault_trees.engine import minimal_sets
from haztrace.analysis.fault_trees.engine.building import Builder, new_manager
from haztrace.analysis.fault_trees.engine.circuit import FIRST_EVENT, Circuit
from haztrace.analysis.fault_trees.engine.diagram import Diagram, flatten
from haztrace.analysis.fault_trees.engine.modules import Module, module_of, modules_of
from haztrace.analysis.fault_trees.engine.ordering import WALKS, ordered
from haztrace.analysis.fault_trees.limits import OutOfNodes, TooLarge

Report = Callable[[str], None]


class Task(NamedTuple):
    circuit: Circuit
    tops: list[int]  # one top is split into modules; several are built as one diagram
    with_cut_sets: bool
    with_switches: bool


class Solution(NamedTuple):
    logic: Diagram  # its first roots are the tops
    cut_sets: Diagram | None
    # Where a variable can switch a node either way: the place of the function that says when it switches it at all.
    switches: dict[int, int]


def solve(task: Task, nodes: int, levels: int, report: Report) -> Solution:
    circuit = task.circuit
    modules = modules_of(circuit, task.tops[0]) if len(task.tops) == 1 else [module_of(circuit, task.tops)]
    if max(len(module.variables) for module in modules) > levels:
        raise TooLarge(f"The tree is too large: over {levels:,} of its events are entangled. Split it.")
    for walk in WALKS:
        try:
            return _solve(task, [ordered(circuit, module, walk) for module in modules], nodes, report)
        except DDMemoryError:
            continue
    raise OutOfNodes(nodes)


def _solve(task: Task, modules: list[Module], nodes: int, report: Report) -> Solution:
    builder = Builder(task.circuit, modules, nodes, report)
    built = []
    for module in reversed(modules):
        built.append((builder.build(module, is_inner=module is not modules[0]), builder.is_coherent))
    roots = [function for functions, _ in reversed(built) for function in functions]
    incoherent = [function for functions, is_coherent in built if not is_coherent for function in functions]
    switching = dict(_switches(incoherent, report)) if task.with_switches else {}
    root_of = {module.tops[0]: at for at, module in enumerate(modules[1:], len(task.tops))}
    manager = builder.manager

    def flat(owner: Any, false: Any, true: Any, functions: Sequence[Any]) -> tuple[Diagram, list[int]]:
        report("Reading the decision diagram")
        diagram, levels = flatten(owner, false, true, functions)
        for at, level in enumerate(levels):
            node = builder.variables[level]
            is_module = node in root_of
            diagram.places[at] = diagram.roots[root_of[node]] if is_module else diagram.first_event + node - FIRST_EVENT
        return diagram, levels

    logic, levels = flat(manager, manager.false(), manager.true(), [*roots, *switching, *switching.values()])
    extra = logic.roots[len(roots) :]
    switches = dict(zip(extra[: len(switching)], extra[len(switching) :], strict=True))
    if not task.with_cut_sets:
        return Solution(logic, None, switches)
    sets = new_manager(ZBDDManager, nodes, len(builder.variables), len(logic.highs))
    if incoherent:
        families = minimal_sets.of_any(sets, logic, levels, report, nodes)
    else:
        families = minimal_sets.of_coherent(sets, logic, levels, report)
    return Solution(logic, flat(sets, sets.empty(), sets.base(), families[: len(roots)])[0], switches)


def _switches(functions: list[Any], report: Report) -> Iterator[tuple[Any, Any]]:
    seen, waiting = set(functions), list(functions)
    while waiting:
        node = waiting.pop()
        if branches := node.cofactors():
            yield node, branches[0] ^ branches[1]
            waiting += [branch for branch in branches if branch not in seen]
            seen.update(branches)
            report("Following the negations")
