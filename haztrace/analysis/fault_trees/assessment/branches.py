"""The figures of the gates and events below the top."""

from collections.abc import Collection
from dataclasses import replace

from haztrace.analysis.fault_trees.engine.solved import Average, Solved
from haztrace.analysis.fault_trees.events import is_quantified
from haztrace.analysis.fault_trees.forest import Forest
from haztrace.analysis.fault_trees.limits import Budget, OutOfTime, TooLarge
from haztrace.analysis.fault_trees.model import build_model, read_gate
from haztrace.analysis.fault_trees.study import Study

_MOST_NODES = 2**22  # gates are built whole here, with no modules
_MOST_NAMED = 10
_STAND_IN_TOP = ""  # no item has this id


def solve_branches(
    study: Study, mission_time: float, budget: Budget, only: Collection[str] | None = None
) -> tuple[dict[str, Average], list[str]]:
    """The figures of every branch, or `only` of some, and warnings about those that are unfinished or too large."""
    forest = study.forest
    names = forest.under(study.top)
    unfinished = _unfinished(forest, names)
    warnings = []
    without_figure = [name for name in names if name in unfinished and not forest.is_gate(name)]
    if without_figure:
        shown = ", ".join(without_figure[:_MOST_NAMED])
        more = ", ..." if len(without_figure) > _MOST_NAMED else ""
        warnings.append(f"No rate or probability is given yet for {shown}{more}.")

    wanted = [name for name in names if name not in unfinished and (only is None or name in only)]
    if not wanted:
        return {}, warnings
    top = study.top
    if top in unfinished:  # the finished branches are solved together, under a gate made for that purpose
        top = _STAND_IN_TOP
        forest = replace(forest, events=forest.events | {top: {"gate": "or"}}, inputs=forest.inputs | {top: wanted})
    try:
        solved = Solved(build_model(forest, top, mission_time), budget.with_at_most(_MOST_NODES), also=wanted)
        return solved.averages, warnings
    except (TooLarge, OutOfTime):
        warnings.append("The tree is too large to give the rate of every branch. Evaluate the branches one by one.")
        return {}, warnings


def _unfinished(forest: Forest, names: list[str]) -> set[str]:
    """The events with no figure yet, and the gates above them. `names` has each gate after its inputs."""
    unfinished: set[str] = set()
    for name in names:
        read_gate(forest, name)  # refuses a wrong gate
        inputs = forest.inputs.get(name)
        is_finished = unfinished.isdisjoint(inputs) if inputs else is_quantified(forest, name)
        if not is_finished:
            unfinished.add(name)
    return unfinished
