"""When training must be renewed."""

from collections.abc import Iterator

from haztrace.analysis.hazards.terms import written
from haztrace.analysis.programme.training.qualification import MAY_WORK, audience_of
from haztrace.analysis.rules import Needs
from haztrace.analysis.schedules import DueDate, due_dates
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.phrases import counted
from haztrace.graph_schema.records import Node


@due_dates(each="TrainingRequirement", needs=Needs.ITEM, days_ahead=60)
def renewal(log: LogSnapshot, training: Node) -> Iterator[DueDate]:
    """One date for all whose training has expired, and one for the next expiry. Neither names anybody."""
    dated = [one for one in audience_of(log, training).qualifications if one.valid_until]
    expired = [one.valid_until for one in dated if one.state not in MAY_WORK]
    coming = [one.valid_until for one in dated if one.state in MAY_WORK]
    next_day = min(coming, default="")
    first_to_come = [day for day in coming if day == next_day]
    for days in (expired, first_to_come):
        if days:
            title = f"{training.title} ({counted(len(days), 'person', 'people')})"
            yield DueDate(training.id, title, "renewal of training", min(days), written(training, "owner"))
