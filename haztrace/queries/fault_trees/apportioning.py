"""A tree with a tolerable rate shared out down it."""

from dataclasses import replace

from haztrace.analysis.fault_trees.apportionment import Apportioner
from haztrace.analysis.fault_trees.integrity import LOWEST_IN_THE_TABLE
from haztrace.analysis.fault_trees.limits import Budget
from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.errors import InputError, Problem, option
from haztrace.queries.fault_trees.branches import tree_view
from haztrace.queries.fault_trees.results import Tree


def apportioned(study: Study, target: float | None, weighted: bool, mission_time: float, budget: Budget) -> Tree:
    """The tree as it would be with `target`, or else its own target, shared out. Nothing is written."""
    own_target = study.target(study.top)
    target = own_target if target is None else target
    if target is None:
        raise InputError(
            Problem(
                f"{study.top} has no target.", "Give one with " + option("target") + ", or set its hazard's threshold."
            )
        )
    if not 1e-30 <= target <= 1:
        raise InputError(f"A target of {target:g} per hour makes no sense. Give one such as 1e-9.")
    shares = Apportioner(study.forest, study.top, mission_time, budget).apportion(target, weighted)
    forest = study.forest
    events = forest.events | {name: {**forest.events[name], "allocated": share} for name, share in shares.items()}
    tried = replace(study, forest=replace(forest, events=events))
    tree = tree_view(tried, mission_time, budget, shares)
    warnings = list(tree.warnings)
    binding = tried.limits(study.top)[0]
    if binding.rate < target:
        limit = f"{limit_phrase(binding.name)} of {binding.rate:.3g}"
        warnings.append(f"The target is above {limit}, which still holds for the top.")
    if min(shares.values()) < LOWEST_IN_THE_TABLE:
        warnings.append(f"Rates below {LOWEST_IN_THE_TABLE:g} per hour are beyond the SIL table, and shown as SIL 4.")
    return replace(tree, warnings=tuple(warnings))
