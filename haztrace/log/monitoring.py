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
        IncidentCode,
        OverdueTask,
        RateUpdate,
        Trend,
        Unclassified,
    )
    from haztrace.workflow.edits import Plan
    from haztrace.workflow.monitoring.case_steps import CaseStep

Day = str | date
A_YEAR = 365


class Monitoring(LogBase):
    def monitor(self, on: Day | None = None) -> Rows[HazardRate]:
        """Compare each hazard's rate in service with its threshold, and list the occurrences that match no hazard.

        `on` leaves out what happened after that day.
        """
        from haztrace.queries.monitoring.monitor import monitor

        return self._read_in_bulk(monitor, _day_number(on))

    def trend(self, item: str, *, on: Day | None = None, window: int = A_YEAR, change: str | None = None) -> Trend:
        """Show the rate of a hazard, cause or fault event over time, and by place and equipment.

        `on` leaves out what happened after that day. `window` is the length of the rolling window, in days. `change`
        is the id of a change, to compare the rates before and after it.
        """
        from haztrace.queries.monitoring.trends import trend

        return self._read_in_bulk(trend, item, _day_number(on), window, change)

    def early_warnings(self, *, on: Day | None = None, window: int = A_YEAR) -> Rows[EarlyWarning]:
        """List the items whose rate is rising, or was above its threshold in the `window` of days that ends `on`."""
        from haztrace.queries.monitoring.trends import early_warnings

        return self._read_in_bulk(early_warnings, _day_number(on), window)

    def record_occurrence(
        self,
        fields: Mapping[str, Day | float | None],
        *,
        hazard: str | None = None,
        id: str | None = None,
        why: str = "",
    ) -> Receipt:
        """Record one occurrence in service.

        `fields` holds the date, and any of description, discovered, location, fleet, equipment and version. `hazard`
        is the id of its hazard or cause, if known. Without an `id`, one is made from the date.
        """
        from haztrace.workflow.monitoring.occurrences import record

        texts = {name: str(value) for name, value in fields.items() if value is not None}
        return self._edit(lambda transaction: record(transaction, id, hazard, texts), why)

    def unclassified(self) -> Rows[Unclassified]:
        """List the occurrences that match no hazard, each with the most likely hazards."""
        from haztrace.queries.monitoring.suggestions import unclassified

        return self._read_in_bulk(unclassified)

    def classify(self, occurrence: str, hazard: str, *, new_title: str | None = None, why: str = "") -> Receipt:
        """Say which hazard or cause an occurrence belongs to. With `new_title`, create that hazard."""
        from haztrace.workflow.monitoring.occurrences import classify

        return self._edit(lambda transaction: classify(transaction, occurrence, hazard, new_title), why)

    def incident_codes(self) -> Rows[IncidentCode]:
        """List the codes of imported incident logs with what each is matched to, the unmatched ones first."""
        from haztrace.queries.monitoring.incident_codes import incident_codes

        return self._read_in_bulk(incident_codes)

    def match_code(
        self, code: str, hazard: str | None = None, *, new_title: str | None = None, why: str = ""
    ) -> Receipt:
        """Say which hazard or cause an incident code stands for, now and in later imports.

        With `new_title`, create that hazard. Its id is `hazard`, or else the next free one.
        """
        from haztrace.workflow.monitoring.incident_codes import match_code

        return self._edit(lambda transaction: match_code(transaction, code, hazard, new_title), why)

    def dismiss_code(self, code: str, *, why: str) -> Receipt:
        """Say that an incident code is not safety-relevant. Its occurrences are retired, and later ones left out."""
        from haztrace.workflow.monitoring.incident_codes import dismiss_code

        return self._edit(lambda transaction: dismiss_code(transaction, code, why), why)

    def cases(self, on: Day | None = None) -> Rows[Case]:
        """List the cases of exceedances, the open ones first, by deadline. `on` leaves out later days."""
        from haztrace.queries.monitoring.case_views import list_cases

        return self._read(list_cases, _day_number(on))

    def case(self, case: str) -> Case:
        """Show one case. In every method on cases, `case` may also be the id of its hazard or occurrence."""
        from haztrace.queries.monitoring.case_views import show_case

        return self._read(show_case, case)

    def add_countermeasure(self, case: str, text: str, *, time_to_correct: str = "", why: str = "") -> Receipt:
        """Record what is being done about a case. `time_to_correct` says in words how long it will take."""
        return self._case_step(case, lambda step: step.add_countermeasure(text, time_to_correct), why)

    def report_case(
        self, case: str, *, on: Day | None = None, reference: str = "", vendor: bool = False, why: str = ""
    ) -> Receipt:
        """Record that the written report was sent or, with `vendor`, that the vendor was told.

        `on` is the day, by default today. `reference` is the number of the letter.
        """
        return self._case_step(case, lambda step: step.report(_day_number(on), reference, vendor), why)

    def close_case(self, case: str, resolution: str, *, on: Day | None = None, why: str = "") -> Receipt:
        """Record the final report, which closes the case. `on` is the day it was sent, by default today."""
        return self._case_step(case, lambda step: step.close(resolution, _day_number(on)), why)

    def withdraw_case(self, case: str, *, why: str) -> Receipt:
        """Withdraw a case that was opened on wrong or incomplete data. The data must be corrected first.

        It takes an approver, unless corrected exposure alone shows that there was no exceedance.
        """
        return self._case_step(case, lambda step: step.withdraw(why), why)

    def set_deadlines(self, *, roll_over: bool, holidays: Iterable[Day] = (), why: str = "") -> Receipt:
        """Choose whether a deadline on a weekend or holiday moves to the next working day (49 CFR 236.1023).

        US federal holidays always count, and `holidays` adds other days.
        With `roll_over`, a case also requires that the vendor is told.
        """
        from haztrace.workflow.monitoring.settings import set_deadlines

        days = [str(day) for day in ([holidays] if isinstance(holidays, str) else holidays)]
        return self._edit(lambda transaction: set_deadlines(transaction, roll_over, days), why)

    def set_factor(self, unit: str, hours: str | float | None, *, system: str | None = None, why: str = "") -> Receipt:
        """Set how many `hours` one `unit` of exposure, such as "train km", counts as. None removes the factor.

        With `system`, the factor applies only to that system's exposure.
        """
        from haztrace.workflow.monitoring.settings import set_factor

        if hours is None:
            text = ""
        elif isinstance(hours, str):
            text = hours
        else:
            text = f"{hours:.15e}"
        return self._edit(lambda transaction: set_factor(transaction, unit, text, system), why)

    def rate_update(
        self, event: str, *, units: float | None = None, since: Day | None = None, timeout: float = 20
    ) -> RateUpdate:
        """Update a basic event's rate from its occurrences, and compare its trees before and after. Nothing is written.

        `units` is how many such items run in each hour of the system's exposure. `since` leaves out earlier data.
        `timeout` limits the calculation, in seconds.
        """
        from haztrace.queries.monitoring.feedback import Feedback, feedback

        found: Feedback = self._read(feedback, event, units, _day_number(since))
        return found.requantified(timeout)

    def propose_rate(
        self, event: str, change: str, *, units: float | None = None, since: Day | None = None, why: str = ""
    ) -> Receipt:
        """Propose the result of `rate_update` as a new change, whose id is `change`.

        The rate changes only when that change is assessed, approved and implemented.
        """
        from haztrace.workflow.monitoring.rate_updates import propose_rate

        return self._step(why, propose_rate, change, event, units, _day_number(since))

    def overdue(self) -> Rows[OverdueTask]:
        """List the overdue reports, actions, periodic tests and re-quantifications, oldest first."""
        from haztrace.queries.monitoring.overdue import overdue

        return self._read_in_bulk(overdue)

    def _case_step(self, case: str, take: Callable[[CaseStep], Plan], why: str) -> Receipt:
        from haztrace.workflow.monitoring.case_steps import CaseStep

        return self._act(lambda transaction: take(CaseStep(transaction, self._who, case)), why)


def _day_number(day: Day | None) -> int | None:
    from haztrace.analysis.monitoring.stored_values import parse_day_number

    return None if day is None else parse_day_number(day)
