"""The results of every `fta` run. They stand apart from the others, since declaring those takes time."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from haztrace.analysis.fault_trees.integrity import TargetStatus
from haztrace.analysis.hazards.rate_limits import LimitName
from haztrace.queries.rows import Result, Rows

if TYPE_CHECKING:
    from haztrace.queries.fault_trees.achieved import AchievedRate
    from haztrace.queries.fault_trees.results import Branch, Importance, Sensitivity, Uncertainty


@dataclass(frozen=True)
class CutSet(Result):
    events: tuple[str, ...]
    share: float
    probability: float
    rate: float | None


@dataclass(frozen=True)
class Quantification(Result):
    top: str
    title: str
    hazards: tuple[str, ...]
    mission_time: float
    probability: float  # at the mission time
    mean_probability: float | None  # over the test cycle
    rate: float | None  # None for a tree of fixed probabilities
    unit: str
    mtthe: float | None
    target: float | None
    margin: float | None
    standing: TargetStatus
    sil: int | None  # that the target asks for; 0 is none
    cut_set_count: int | None
    cut_sets: Rows[CutSet]
    single_points: tuple[str, ...]
    branches: Rows[Branch]  # those with an allocated rate
    importance: Rows[Importance]
    sensitivity: Rows[Sensitivity]
    uncertainty: Uncertainty | None
    warnings: tuple[str, ...]
    limit: LimitName | None = None  # which limit the target is
    achieved: AchievedRate | None = None  # at the proof-test intervals that the maintenance records show
