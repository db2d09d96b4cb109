"""Everything that `fta` says about a tree."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from haztrace.analysis.fault_trees.assessment.sub_hazards import carry_up
from haztrace.analysis.fault_trees.assessment.targets import compare_with_target, rate_of_top, warnings_on_rate
from haztrace.analysis.fault_trees.coverage import coverage_warnings
from haztrace.analysis.fault_trees.engine.solved import Solved
from haztrace.analysis.fault_trees.integrity import sil_of
from haztrace.analysis.fault_trees.limits import DEFAULT_MISSION_TIME, Budget
from haztrace.analysis.fault_trees.model import build_model
from haztrace.analysis.fault_trees.study import Study
from haztrace.errors import InputError
from haztrace.queries.fault_trees.headline import CutSet, Quantification
from haztrace.queries.rows import Rows

if TYPE_CHECKING:
    from haztrace.queries.fault_trees.results import TreeRate

MAX_CUT_SETS = 100_000
MAX_TRIALS = 1_000_000


@dataclass(frozen=True)
class Wanted:
    mission_time: float = DEFAULT_MISSION_TIME
    probability_only: bool = False
    cut_sets: int = 100
    importance: bool = False
    sensitivity: bool = False
    trials: int = 0
    seed: int = 0

    def __post_init__(self) -> None:
        for name, highest in (("cut_sets", MAX_CUT_SETS), ("trials", MAX_TRIALS), ("seed", 2**63)):
            if not 0 <= getattr(self, name) <= highest:
                raise InputError(f"The value for {name.replace('_', ' ')} is out of range. Give 0 to {highest:,}.")


def quantify(study: Study, wanted: Wanted, budget: Budget) -> Quantification:
    """Solve a tree, and give the figures that are wanted."""
    study, _ = carry_up(study, wanted.mission_time, budget)
    top = study.top
    with_sets = not wanted.probability_only
    model = build_model(study.forest, top, wanted.mission_time)
    solved = Solved(model, budget, cut_sets=with_sets)
    average = solved.averages[top] if solved.has_rate else None
    rate = average.rate if average else None
    _, target, margin, status, limit, _ = compare_with_target(study, top, average)
    sets = solved.leading_cut_sets(wanted.cut_sets) if with_sets else []
    result = Quantification(
        top=top,
        title=study.title,
        hazards=tuple(study.hazards),
        mission_time=model.mission_time,
        probability=solved.probability(),
        mean_probability=average.probability if average else None,
        rate=rate,
        unit=model.unit or "hour",
        mtthe=1 / rate if rate and rate > 1e-300 else None,
        target=target,
        margin=margin,
        standing=status,
        sil=sil_of(target) if target else None,
        cut_set_count=solved.cut_set_count() if with_sets else None,
        cut_sets=Rows(CutSet(tuple(one.events), one.share, one.probability, one.rate) for one in sets),
        single_points=tuple(sorted(solved.single_points())) if with_sets else (),
        branches=Rows(),
        importance=Rows(),
        sensitivity=Rows(),
        uncertainty=None,
        warnings=(
            *study.warnings,
            *warnings_on_rate(study, solved, average),
            *coverage_warnings(study.forest, study.forest.under(top)),
        ),
        limit=limit,
    )
    if with_sets:
        result = _with_branches(result, study, solved)
    return _with_extras(result, study, solved, wanted)


def _with_branches(result: Quantification, study: Study, solved: Solved) -> Quantification:
    model, events = solved.model, study.forest.events
    allocated = {name for name in (*model.gates, *model.events) if "allocated" in events.get(name, ())}
    if allocated <= {study.top}:
        return result
    from haztrace.queries.fault_trees.branches import tree_view

    tree = tree_view(study, model.mission_time, solved.budget, allocated | {study.top})
    return replace(result, branches=tree.nodes, warnings=tuple(dict.fromkeys(result.warnings + tree.warnings)))


def _with_extras(result: Quantification, study: Study, solved: Solved, wanted: Wanted) -> Quantification:
    if not (wanted.importance or wanted.sensitivity or wanted.trials):
        return result
    from haztrace.queries.fault_trees import extras

    is_sampled = wanted.trials and solved.model.is_uncertain
    return replace(
        result,
        importance=extras.importance(study, solved) if wanted.importance else Rows(),
        sensitivity=extras.sensitivity(solved) if wanted.sensitivity else Rows(),
        uncertainty=extras.uncertainty(solved, wanted.trials, wanted.seed) if is_sampled else None,
        warnings=(*result.warnings, *extras.unanswered(solved, wanted.trials, wanted.sensitivity)),
    )


def hazard_rates(studies: Mapping[str, Study], seconds: float) -> Rows[TreeRate]:
    """The time is for each tree. One that is broken, unfinished or too large raises nothing: its row says so."""
    from haztrace.analysis.fault_trees.assessment.result_cache import cached
    from haztrace.queries.fault_trees.results import TreeRate

    rows = []
    for hazard, study in studies.items():
        (rate, target, margin, status, limit, _), problem = cached(rate_of_top, study, seconds)
        title = str(study.hazards[hazard].get("title", ""))
        rows.append(TreeRate(hazard, title, study.top, rate, target, margin, status, problem, limit))
    return Rows(rows)
