"""A tree as users see it: each gate and event with its rate, against what was allocated to it."""

from collections.abc import Collection

from haztrace.analysis.fault_trees.assessment.branches import solve_branches
from haztrace.analysis.fault_trees.assessment.sub_hazards import carry_up
from haztrace.analysis.fault_trees.assessment.targets import compare_with_target
from haztrace.analysis.fault_trees.engine.solved import Average
from haztrace.analysis.fault_trees.events import is_quantified
from haztrace.analysis.fault_trees.forest import Forest, bottom_up
from haztrace.analysis.fault_trees.integrity import sil_of
from haztrace.analysis.fault_trees.limits import Budget
from haztrace.analysis.fault_trees.model import lacks_inputs
from haztrace.analysis.fault_trees.study import Study
from haztrace.queries.fault_trees.results import Branch, Tree
from haztrace.queries.rows import Rows


def tree_view(study: Study, mission_time: float, budget: Budget, only: Collection[str] | None = None) -> Tree:
    """Parts that have no figures yet, or are too large, are given without rates."""
    study, _ = carry_up(study, mission_time, budget)
    averages, warnings = solve_branches(study, mission_time, budget, only)
    rows = Rows(branch for branch in branch_views(study, averages) if only is None or branch.id in only)
    return Tree(study.top, study.title, tuple(study.hazards), rows, (*study.warnings, *warnings))


def tree_as_drawn(study: Study, mission_time: float, budget: Budget) -> Tree:
    """The same, but a gate that still lacks inputs is a warning: the tree is given without rates, and not refused."""
    forest = study.forest
    warnings = []
    for name in forest.under(study.top):
        if lacks_inputs(forest, name):
            warnings.append(f"The gate {name} needs more inputs, so the tree has no rate yet.")
    if not warnings:
        return tree_view(study, mission_time, budget)
    return Tree(study.top, study.title, tuple(study.hazards), Rows(branch_views(study, {})), tuple(warnings))


def branch_views(study: Study, averages: dict[str, Average]) -> list[Branch]:
    """The top first, and each gate before its inputs."""
    forest = study.forest
    top = study.top
    depths = {top: 0}
    adds_to_top = {top}  # those with only OR gates between them and the top
    top_rate = averages[top].rate if top in averages else None
    branches = []
    for name in reversed(bottom_up([top], lambda name: reversed(forest.inputs.get(name, ())))):
        inputs = forest.inputs.get(name, [])
        depths |= dict.fromkeys(inputs, depths[name] + 1)
        if name in adds_to_top and forest.choice(name, "gate") in ("or", "transfer"):
            adds_to_top.update(inputs)
        average = averages.get(name)
        rate, target, margin, status, limit, _ = compare_with_target(study, name, average)
        share = None
        if rate is not None and top_rate and name in adds_to_top:
            share = rate / top_rate
        branches.append(
            Branch(
                id=name,
                title=forest.text(name, "title"),
                symbol=forest.choice(name, "gate") or _event_symbol(forest, name),
                k=int(forest.number(name, "k") or 0) or None,
                inputs=tuple(inputs),
                depth=depths[name],
                verified=rate,
                probability=average.probability if average else None,
                allocated=target,
                margin=margin,
                share=share,
                standing=status,
                sil=sil_of(target) if target else None,
                test_interval=forest.number(name, "test_interval"),
                ccf_group=forest.text(name, "ccf_group") or None,
                beta=forest.number(name, "beta"),
                source=forest.text(name, "source") or None,
                models=tuple(study.subjects.get(name, ())),
                limit=limit,
            )
        )
    return branches


def _event_symbol(forest: Forest, name: str) -> str:
    if "state" in forest.events[name]:
        return "house"
    return "basic" if is_quantified(forest, name) else "undeveloped"
