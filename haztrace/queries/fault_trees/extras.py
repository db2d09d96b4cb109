"""What `fta` works out only when asked: importance, sensitivity and uncertainty."""

from collections.abc import Iterator
from typing import Any

from haztrace.analysis.fault_trees.engine.importance import importances
from haztrace.analysis.fault_trees.engine.solved import Solved
from haztrace.analysis.fault_trees.engine.variation import draws, rate_with_intervals_scaled
from haztrace.analysis.fault_trees.study import Study
from haztrace.errors import field_name
from haztrace.queries.fault_trees.results import Importance, Sensitivity, Uncertainty, UncertaintyBand
from haztrace.queries.rows import Rows

_INTERVAL_FACTORS = (0.25, 0.5, 1.0, 2.0, 4.0)


def unanswered(solved: Solved, trials: int, with_sensitivity: bool) -> Iterator[str]:
    if trials and not solved.model.is_uncertain:
        yield (
            "No event has a distribution, so there is no uncertainty band. Give the rates an "
            + field_name("error_factor")
            + "."
        )
    if with_sensitivity and not _is_tested(solved):
        yield "No event has a test interval, so there is no sensitivity to it."


def _is_tested(solved: Solved) -> bool:
    return solved.has_rate and any(event and event.interval for event in solved.ageing.values())


def importance(study: Study, solved: Solved) -> Rows[Importance]:
    chances = solved.model.chances
    measures = importances(solved.solution.logic, list(chances.values()), solved.budget)
    rows = [
        Importance(name, str(study.forest.events.get(name, {}).get("title", "")), chances[name][0], *measure)
        for name, measure in zip(chances, measures, strict=True)
    ]
    return Rows(sorted(rows, key=lambda row: (-float(f"{row.fussell_vesely or 0:.9g}"), row.event)))


def sensitivity(solved: Solved) -> Rows[Sensitivity]:
    factors = _INTERVAL_FACTORS if _is_tested(solved) else ()
    return Rows(Sensitivity(factor, rate_with_intervals_scaled(solved, factor)) for factor in factors)


def uncertainty(solved: Solved, trials: int, seed: int) -> Uncertainty:
    import numpy

    def band(values: Any) -> UncertaintyBand:
        return UncertaintyBand(float(values.mean()), *numpy.percentile(values, [5, 50, 95]).tolist())

    probabilities, rates = draws(solved, trials, seed)
    return Uncertainty(trials, seed, band(probabilities), None if rates is None else band(rates))
