"""The review dates of assumptions."""

from collections.abc import Iterator

from haztrace.analysis.hazards.terms import written
from haztrace.analysis.programme.assumptions.states import review_day
from haztrace.analysis.rules import Needs
from haztrace.analysis.schedules import DueDate, due_dates
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.records import Node


@due_dates(each="Assumption", needs=Needs.ITEM, required_by="assumptions", days_ahead=30)
def review_of_assumption(_: LogSnapshot, assumption: Node) -> Iterator[DueDate]:
    """An older log may keep the day of the last review under this name, so it counts only once it is required."""
    day = review_day(assumption)
    if day:
        yield DueDate(assumption.id, assumption.title, "review of assumption", day, written(assumption, "owner"))
