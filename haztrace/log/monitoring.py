"""Monitoring in service."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from typing import TYPE_CHECKING

from haztrace.log.base import LogBase
from haztrace.queries.results import Receipt
from haztrace.queries.rows import Rows

if TYPE_CHECKING:
    from haztrace.queries.monitoring.results import (
        Case,
        EarlyWarning,
        HazardRate,
        Overdue,
        RateUpdate,
        Trend,
        Unclassified,
    )
    from haztrace.workflow.edits import Plan
    from haztrace.workflow.monitoring.case_steps import CaseStep

Day = str | date
A_YEAR = 365


class Service(LogBase):
    def monitor(self, on: Day | None = None) -> Rows[HazardRate]:
        """Each hazard's rate against its threshold, and each occurrence that matches no hazard."""
        from haztrace.queries.monitoring.monitor import monitor

        return self._read_in_bulk(monitor, _ordinal(on))

    def trend(self, item: str, *, on: Day | None = None, window: int = A_YEAR, change: str | None = None) -> Trend:
        """The rate of a hazard, cause or fault event over time, by place and equipment, and around changes."""
        from haztrace.queries.monitoring.trends import trend

        return self._read_in_bulk(trend, item, _ordinal(on), window, change)

    def early_warnings(self, *, on: Day | None = None, window: int = A_YEAR) -> Rows[EarlyWarning]:
        """Everything whose rate is rising, or lay above its threshold in the latest window of days."""
        from haztrace.queries.monitoring.trends import early_warnings

        return self._read_in_bulk(early_warnings, _ordinal(on), window)

    def record_occurrence(
        self,
        fields: Mapping[str, Day | float | None],
        *,
        hazard: str | None = None,
        id: str | None = None,
        why: str = "",
    ) -> Receipt:
        """`fields` hold the date, and any of description, discovered, location, fleet, equipment and version."""
        from haztrace.workflow.monitoring.occurrences import record

        texts = {name: str(value) for name, value in fields.items() if value is not None}
        return self._edit(lambda transaction: record(transaction, id, hazard, texts), why)

    def unclassified(self) -> Rows[Unclassified]:
        """The occurrences that match no hazard, each with the likeliest ones."""
        from haztrace.queries.monitoring.suggestions import unclassified

        return self._read_in_bulk(unclassified)

    def classify(self, occurrence: str, hazard: str, *, new_title: str | None = None, why: str = "") -> Receipt:
        """Say which hazard or cause occurred. With `new_title`, open that hazard."""
        from haztrace.workflow.monitoring.occurrences import classify

        return self._edit(lambda transaction: classify(transaction, occurrence, hazard, new_title), why)

    def cases(self, on: Day | None = None) -> Rows[Case]:
        """The cases of exceedances: the open ones first, by deadline."""
        from haztrace.queries.monitoring.case_views import list_cases

        return self._read(list_cases, _ordinal(on))

    def case(self, case: str) -> Case:
        """Here and in the steps below, the id of the hazard or occurrence serves as well as that of the case."""
        from haztrace.queries.monitoring.case_views import show_case

        return self._read(show_case, case)

    def add_countermeasure(self, case: str, text: str, *, time_to_correct: str = "", why: str = "") -> Receipt:
        return self._case_step(case, lambda step: step.add_countermeasure(text, time_to_correct), why)

    def report_case(
        self, case: str, *, on: Day | None = None, reference: str = "", vendor: bool = False, why: str = ""
    ) -> Receipt:
        """Record that the written report was sent, or that the vendor was told."""
        return self._case_step(case, lambda step: step.report(_ordinal(on), reference, vendor), why)

    def close_case(self, case: str, resolution: str, *, on: Day | None = None, why: str = "") -> Receipt:
        """Record the final report."""
        return self._case_step(case, lambda step: step.close(resolution, _ordinal(on)), why)

    def withdraw_case(self, case: str, *, why: str) -> Receipt:
        """End a case that rested on wrong or incomplete data, once the record no longer shows an exceedance."""
        return self._case_step(case, lambda step: step.withdraw(why), why)

    def set_deadlines(self, *, roll_over: bool, holidays: Iterable[Day] = (), why: str = "") -> Receipt:
        """Whether a deadline moves off weekends, US federal holidays and these other days (49 CFR 236.1023)."""
        from haztrace.workflow.monitoring.settings import set_deadlines

        days = [str(day) for day in ([holidays] if isinstance(holidays, str) else holidays)]
        return self._edit(lambda transaction: set_deadlines(transaction, roll_over, days), why)

    def set_factor(self, unit: str, hours: str | float | None, *, system: str | None = None, why: str = "") -> Receipt:
        """State how many of the thresholds' hours one unit of exposure stands for. None removes the factor."""
        from haztrace.workflow.monitoring.settings import set_factor

        text = "" if hours is None else hours if isinstance(hours, str) else f"{hours:.15e}"
        return self._edit(lambda transaction: set_factor(transaction, unit, text, system), why)

    def rate_update(
        self, event: str, *, units: float | None = None, since: Day | None = None, timeout: float = 20
    ) -> RateUpdate:
        """A basic event's rate as its occurrences revise it, and its trees before and after. Writes nothing."""
        from haztrace.queries.monitoring.feedback import Feedback, feedback

        found: Feedback = self._read(feedback, event, units, _ordinal(since))
        return found.requantified(timeout)

    def propose_rate(
        self, event: str, change: str, *, units: float | None = None, since: Day | None = None, why: str = ""
    ) -> Receipt:
        """Enter that update as a new change, to be assessed, approved and implemented like any other."""
        from haztrace.workflow.monitoring.rate_updates import propose_rate

        day = _ordinal(since)
        return self._act(lambda transaction: propose_rate(transaction, self._who, change, event, units, day), why)

    def overdue(self) -> Rows[Overdue]:
        """The reports, periodic tests and re-quantifications whose day has passed, oldest first."""
        from haztrace.queries.monitoring.overdue import overdue

        return self._read_in_bulk(overdue)

    def _case_step(self, case: str, take: Callable[[CaseStep], Plan], why: str) -> Receipt:
        from haztrace.workflow.monitoring.case_steps import CaseStep

        return self._act(lambda transaction: take(CaseStep(transaction, self._who, case)), why)


def _ordinal(day: Day | None) -> int | None:
    from haztrace.queries.monitoring.stored import parse_day_number

    return None if day is None else parse_day_number(day)
