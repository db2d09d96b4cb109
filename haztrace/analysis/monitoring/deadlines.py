"""When the written report of an exceedance is due."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache

DAYS_TO_REPORT = 15
_SATURDAY = 5


@dataclass(frozen=True)
class Calendar:
    roll_over: bool = False  # 49 CFR 236.1023 moves a deadline off weekends and holidays; 236.917 does not
    holidays: frozenset[str] = frozenset()  # besides the federal ones

    def report_due(self, discovered: str) -> str:
        due = date.fromisoformat(discovered) + timedelta(days=DAYS_TO_REPORT)
        while self.roll_over and not self._is_business_day(due):
            due += timedelta(days=1)
        return due.isoformat()

    def _is_business_day(self, day: date) -> bool:
        return day.weekday() < _SATURDAY and day.isoformat() not in self.holidays and day not in _federal(day.year)


@cache
def _federal(year: int) -> frozenset[date]:
    from pandas.tseries.holiday import USFederalHolidayCalendar

    return frozenset(USFederalHolidayCalendar().holidays(date(year, 1, 1), date(year, 12, 31)).date)
