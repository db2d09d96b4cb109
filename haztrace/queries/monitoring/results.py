"""What monitoring returns. Rates are per hour, exposure is in hours, and days are ISO 8601."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from haztrace.analysis.monitoring.cases import CaseStatus
from haztrace.analysis.monitoring.early_warning import Direction, WarningMethod
from haztrace.analysis.monitoring.poisson import RateVerdict, is_exceeded
from haztrace.queries.monitoring.code_results import IncidentCode as IncidentCode
from haztrace.queries.rows import Result, Rows

Difference = Literal["better", "worse", "no clear difference", "unknown"]


@dataclass(frozen=True)
class HazardRate(Result):
    hazard: str | None  # None for an occurrence that matches no hazard
    title: str
    verdict: RateVerdict
    count: int
    exposure: float = 0.0
    rate: float | None = None
    lower: float | None = None  # each bound is one-sided, at 95%
    upper: float | None = None
    mtthe: float | None = None
    threshold: float | None = None
    threshold_from: str | None = None
    exposure_needed: float | None = None  # without an occurrence, to turn undemonstrated into demonstrated
    unit: str | None = None  # which hours
    systems: tuple[str, ...] = ()  # whose exposure
    below: Mapping[str, int] = field(default_factory=dict)  # occurrences of causes and sub-hazards; not in `count`
    case: str | None = None  # the open one
    occurrence: str | None = None  # that started it
    report_due: str | None = None
    reported: str | None = None
    overdue: bool = False
    notes: tuple[str, ...] = ()
    recent_rate: float | None = None  # in the last 365 days of the exposure

    @property
    def is_above_lately(self) -> bool:
        """Whether the last year is above the threshold although the whole record is not."""
        if self.verdict == "exceeded" or not self.recent_rate or not self.threshold:
            return False
        return is_exceeded(self.recent_rate, 1, self.threshold)


@dataclass(frozen=True)
class Case(Result):
    id: str
    title: str
    status: CaseStatus
    hazard: str | None
    occurrence: str
    occurred: str
    discovered: str
    report_due: str
    overdue: bool
    rule: str
    count: int  # as they stood when the rate crossed the threshold
    exposure: float | None
    threshold: float | None  # None for a hazard that was not in the log
    countermeasures: tuple[str, ...]
    time_to_correct: str | None
    reported: str | None
    report_reference: str | None
    vendor_told: str | None
    final_report: str | None
    resolution: str | None
    withdrawn: str | None  # why
    to_do: tuple[str, ...]

    @property
    def is_open(self) -> bool:
        return self.status in ("open", "reported")


@dataclass(frozen=True)
class Suggestion(Result):
    hazard: str
    title: str
    score: float  # only for ranking
    why: str


@dataclass(frozen=True)
class Unclassified(Result):
    id: str
    title: str
    date: str
    description: str
    location: str
    equipment: str
    case: str | None
    report_due: str | None
    suggestions: Rows[Suggestion]


@dataclass(frozen=True)
class RatePoint(Result):
    """The rate since the start, and in the window that ends on this date."""

    date: str
    count: int
    exposure: float
    rate: float | None
    lower: float | None
    upper: float | None
    window_count: int
    window_exposure: float
    window_rate: float | None
    window_lower: float | None
    window_upper: float | None


@dataclass(frozen=True)
class OccurrenceShare(Result):
    by: str  # location, fleet, equipment or version
    value: str  # blank where the occurrences do not say
    count: int
    exposure: float | None  # None where the exposure is not split this way
    rate: float | None
    p_value: float | None  # allowing for the number of values
    stands_out: bool


@dataclass(frozen=True)
class RateAroundChange(Result):
    change: str
    date: str
    count_before: int
    exposure_before: float
    rate_before: float | None
    count_after: int
    exposure_after: float
    rate_after: float | None
    p_value: float | None
    verdict: Difference


@dataclass(frozen=True)
class Trend(Result):
    id: str
    title: str
    threshold: float | None
    window_days: int
    direction: Direction
    p_rising: float | None
    warnings: tuple[str, ...]
    series: Rows[RatePoint]
    breakdown: Rows[OccurrenceShare]
    changes: Rows[RateAroundChange]


@dataclass(frozen=True)
class EarlyWarning(Result):
    id: str
    title: str
    method: WarningMethod
    message: str


@dataclass(frozen=True)
class RequantifiedTree(Result):
    hazard: str
    top: str
    target: float | None
    before: float | None
    after: float | None
    standing: str  # afterwards: met, missed or unknown
    problem: str | None  # why there is no rate
    limit: str | None = None  # which limit the target is


@dataclass(frozen=True)
class RateUpdate(Result):
    events: tuple[str, ...]
    current_rate: float
    prior_rate: float  # the prediction, from before any update
    prior_shape: float  # its weight, in occurrences
    count: int
    exposure: float  # of all the units together
    start: str
    end: str
    population: str
    rate: float
    lower: float  # the 5th percentile
    upper: float  # the 95th
    citation: str
    trees: Rows[RequantifiedTree]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class OverdueTask(Result):
    item: str
    title: str
    task: str  # "report", "periodic test", "re-quantification", "action" and so on
    due: str
