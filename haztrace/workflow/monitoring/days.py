"""Days that a record may bear."""

from collections.abc import Mapping

from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.stored_values import TIME_ZONE_ALLOWANCE, day_of
from haztrace.errors import InputError
from haztrace.graph_schema.values import Value


def require_past(day: int, today: int, what: str) -> None:
    if day > today + TIME_ZONE_ALLOWANCE:
        raise InputError(f"{what} {iso(day)}, which is in the future. Correct the date.")


def require_possible_dates(occurrence: Mapping[str, Value | None], today: int) -> None:
    day, discovered = day_of(occurrence.get("start") or occurrence.get("date")), day_of(occurrence.get("discovered"))
    if day is None:
        raise InputError("The occurrence has no date. Give one.")
    require_past(day, today, "The occurrence is dated")
    if discovered is not None:
        require_past(discovered, today, "The occurrence was discovered on")
        if discovered < day:
            raise InputError(f"It was discovered on {iso(discovered)}, before it occurred on {iso(day)}. Correct that.")
