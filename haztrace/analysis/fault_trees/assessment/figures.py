"""Working out all that the rules need to know about one tree. The engine runs within tight limits."""

from dataclasses import dataclass, field
from typing import NamedTuple

from haztrace.analysis.fault_trees.apportionment import Apportioner
from haztrace.analysis.fault_trees.assessment.branches import solve_branches
from haztrace.analysis.fault_trees.assessment.sub_hazards import Contradiction, carry_up
from haztrace.analysis.fault_trees.assessment.targets import Comparison, compare_with_target, unit_clash
from haztrace.analysis.fault_trees.engine.solved import Solved
from haztrace.analysis.fault_trees.events import is_quantified
from haztrace.analysis.fault_trees.integrity import sil_of
from haztrace.analysis.fault_trees.limits import (
    DEFAULT_MISSION_TIME,
    NODES_IN_PROCESS,
    SECONDS_FOR_A_TREE,
    Budget,
    Stopped,
)
from haztrace.analysis.fault_trees.model import build_model, check_tree
from haztrace.analysis.fault_trees.study import Study
from haztrace.errors import InputError


class SharedOut(NamedTuple):
    """A gate's own target, and the rate that it would have if each of its inputs just met theirs."""

    gate: str
    target: float
    total: float


@dataclass
class TreeFigures:
    """What was learnt about a tree. It is cached, so treat it as frozen."""

    is_well_formed: bool = True  # it has no loop, no wrong gate and no mixed units
    problem: str | None = None  # why it cannot be calculated
    was_stopped: bool = False  # at a limit, so that the lists below may be incomplete
    rate: float | None = None  # of the top, if it belongs to a hazard
    single_points: list[str] = field(default_factory=list)
    comparisons: dict[str, Comparison] = field(default_factory=dict)  # for each gate and event that has a target
    shared_out: list[SharedOut] = field(default_factory=list)
    contradictions: list[Contradiction] = field(default_factory=list)


def work_out_figures(study: Study) -> TreeFigures:
    """Check and solve a tree. A fault in it is returned, and never raised."""
    try:
        check_tree(study.forest, study.top)
        clash = unit_clash(study)
        if clash:
            raise InputError(clash)
    except InputError as error:
        return TreeFigures(is_well_formed=False, problem=error.message)
    figures = TreeFigures()
    try:
        if not study.joins_trees:
            _require_readable_numbers(study)
        _solve(study, figures)
    except Stopped:
        figures.was_stopped = True
    except InputError as error:
        return TreeFigures(problem=error.message)
    return figures


def _require_readable_numbers(study: Study) -> None:
    """In an older log, the numbers that only the rules read may hold any text."""
    study.target(study.top)
    study.forest.number(study.top, "requantify_days")
    for name in study.forest.under(study.top):
        target = study.tolerable_rate(name)
        if target and sil_of(target):
            study.forest.number(name, "developed_sil")


def _solve(study: Study, figures: TreeFigures) -> None:
    """Fill in the figures step by step, so that the earlier ones are kept if a limit stops the work."""
    budget = Budget(NODES_IN_PROCESS, SECONDS_FOR_A_TREE)
    study, figures.contradictions = carry_up(study, DEFAULT_MISSION_TIME, budget)
    forest = study.forest
    names = forest.under(study.top)
    targeted = {name for name in names if study.target(name)}
    if not targeted and not study.hazards:
        return

    solved = None
    if all(forest.is_gate(name) or is_quantified(forest, name) for name in names):
        solved = Solved(build_model(forest, study.top), budget, cut_sets=True)
        figures.single_points = solved.single_points()
        figures.rate = solved.averages[study.top].rate if solved.has_rate else None

    if solved and targeted <= {study.top}:
        averages = solved.averages
    else:
        averages, _ = solve_branches(study, DEFAULT_MISSION_TIME, budget, targeted)
    for name in targeted:
        figures.comparisons[name] = compare_with_target(study, name, averages.get(name))

    gates = [gate for gate in targeted if not targeted.isdisjoint(forest.inputs.get(gate, ()))]
    if not gates:
        return
    apportioner = Apportioner(forest, study.top, DEFAULT_MISSION_TIME, budget)
    for gate in gates:
        shares = {name: study.target(name) or 0.0 for name in forest.inputs[gate]}
        total = apportioner.first_order_rate(gate, shares)
        figures.shared_out.append(SharedOut(gate, study.target(gate) or 0.0, total))
