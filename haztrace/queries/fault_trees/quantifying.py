"""Everything that `fta` says about a tree."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from haztrace.analysis.fault_trees.engine import Solved
from haztrace.analysis.fault_trees.integrity import sil_of
from haztrace.analysis.fault_trees.limits import DEFAULT_MISSION_TIME, Budget
from haztrace.analysis.fault_trees.model import build_model
from haztrace.errors import InputError
from haztrace.queries.fault_trees.branches import judge, tree_view
from haztrace.queries.fault_trees.doubts import doubts, why_unknown
from haztrace.queries.fault_trees.results import (
    Band,
    CutSet,
    HazardRate,
    Importance,
    Quantification,
    Sensitivity,
    Uncertainty,
)
from haztrace.queries.fault_trees.study import Study
from haztrace.queries.results import Rows

MAX_CUT_SETS = 100_000
MAX_TRIALS = 1_000_000
_INTERVAL_FACTORS = (0.25, 0.5, 1.0, 2.0, 4.0)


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
    forest, top, with_sets = study.forest, study.top, not wanted.probability_only
    model = build_model(forest, top, wanted.mission_time)
    solved = Solved(model, budget, cut_sets=with_sets)
    average = solved.averages[top] if solved.has_rate else None
    rate, target = average.rate if average else None, study.target(top)
    margin, standing = judge(study, top, average)
    allocated = {name for name in (*model.gates, *model.events) if "allocated" in forest.events.get(name, ())} - {top}
    tree = tree_view(study, wanted.mission_time, budget, allocated | {top}) if allocated and with_sets else None
    sets = solved.leading_cut_sets(wanted.cut_sets) if with_sets else []
    return Quantification(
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
        standing=standing,
        sil=sil_of(target) if target else None,
        cut_set_count=solved.cut_set_count() if with_sets else None,
        cut_sets=Rows(CutSet(tuple(one.events), one.share, one.probability, one.rate) for one in sets),
        single_points=tuple(sorted(solved.single_points())) if with_sets else (),
        branches=tree.nodes if tree else Rows(),
        importance=_importance(study, solved) if wanted.importance else Rows(),
        sensitivity=_sensitivity(solved) if wanted.sensitivity else Rows(),
        uncertainty=_uncertainty(solved, wanted) if wanted.trials and model.is_uncertain else None,
        warnings=(*(tree or study).warnings, *doubts(study, solved, average), *_unanswered(solved, wanted)),
    )


def hazard_rates(studies: Mapping[str, Study], seconds: float) -> Rows[HazardRate]:
    """The time is for each tree."""
    return Rows(hazard_rate(hazard, study, Budget(seconds=seconds)) for hazard, study in studies.items())


def hazard_rate(hazard: str, study: Study, budget: Budget) -> HazardRate:
    """Never raises for a tree that is broken, unfinished or too large: the row says so."""
    title = str(study.hazards[hazard].get("title", ""))
    try:
        solved = Solved(build_model(study.forest, study.top), budget)
        average, target = solved.averages[study.top] if solved.has_rate else None, study.target(study.top)
        margin, standing = judge(study, study.top, average)
        problem = why_unknown(study, solved, average)
    except InputError as error:
        return HazardRate(hazard, title, study.top, None, study.readable_target, None, "unknown", str(error))
    return HazardRate(hazard, title, study.top, average.rate if average else None, target, margin, standing, problem)


def _unanswered(solved: Solved, wanted: Wanted) -> Iterator[str]:
    if wanted.trials and not solved.model.is_uncertain:
        yield "No event has a distribution, so there is no uncertainty band. Give the rates an error_factor."
    if wanted.sensitivity and not _is_tested(solved):
        yield "No event has a test interval, so there is no sensitivity to it."


def _is_tested(solved: Solved) -> bool:
    return solved.has_rate and any(event and event.interval for event in solved.ageing.values())


def _importance(study: Study, solved: Solved) -> Rows[Importance]:
    from haztrace.analysis.fault_trees.importance import importances

    chances = solved.model.chances
    measures = importances(solved.solution.logic, list(chances.values()), solved.budget)
    rows = [
        Importance(name, str(study.forest.events.get(name, {}).get("title", "")), chances[name][0], *measure)
        for name, measure in zip(chances, measures, strict=True)
    ]
    return Rows(sorted(rows, key=lambda row: (-float(f"{row.fussell_vesely or 0:.9g}"), row.event)))


def _sensitivity(solved: Solved) -> Rows[Sensitivity]:
    from haztrace.analysis.fault_trees.variation import rate_with_intervals_scaled

    factors = _INTERVAL_FACTORS if _is_tested(solved) else ()
    return Rows(Sensitivity(factor, rate_with_intervals_scaled(solved, factor)) for factor in factors)


def _uncertainty(solved: Solved, wanted: Wanted) -> Uncertainty:
    import numpy

    from haztrace.analysis.fault_trees.variation import draws

    def band(values: Any) -> Band:
        return Band(float(values.mean()), *numpy.percentile(values, [5, 50, 95]).tolist())

    probabilities, rates = draws(solved, wanted.trials, wanted.seed)
    return Uncertainty(wanted.trials, wanted.seed, band(probabilities), None if rates is None else band(rates))
