"""When things are due: the written report of an exceedance, and work that is repeated."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache

from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.stored_values import number_of
from haztrace.graph_schema.values import Value

DAYS_TO_REPORT = 15
_SATURDAY = 5


@dataclass(frozen=True)
class Calendar:
    roll_over: bool = False  # 49 CFR 236.1023 moves a deadline off weekends and holidays; 236.917 does not
    holidays: frozenset[str] = frozenset()  # besides the federal ones

    def report_due(self, discovered: str) -> str:
        """The last day for the written report of an exceedance that was discovered on this date."""
        due = date.fromisoformat(discovered) + timedelta(days=DAYS_TO_REPORT)
        while self.roll_over and not self._is_business_day(due):
            due += timedelta(days=1)
        return due.isoformat()

    def _is_business_day(self, day: date) -> bool:
        return day.weekday() < _SATURDAY and day.isoformat() not in self.holidays and day not in _federal(day.year)


def missed_due_date(last_done: int, interval_days: Value, today: int) -> str | None:
    """The date by which repeated work was due, if that has passed."""
    days = number_of(interval_days)
    if days and today > last_done + days:
        return iso(last_done + int(days))
    return None


@cache
def _federal(year: int) -> frozenset[date]:
    from pandas.tseries.holiday import USFederalHolidayCalendar

    return frozenset(USFederalHolidayCalendar().holidays(date(year, 1, 1), date(year, 12, 31)).date)
