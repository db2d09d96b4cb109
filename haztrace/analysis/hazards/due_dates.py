"""The due dates of actions."""

from collections.abc import Iterator

from haztrace.analysis.hazards.actions import due_day, is_done
from haztrace.analysis.hazards.terms import written
from haztrace.analysis.rules import Needs
from haztrace.analysis.schedules import DueDate, due_dates
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.records import Node


@due_dates(each="Action", needs=Needs.LINKS)
def open_action(log: LogSnapshot, action: Node) -> Iterator[DueDate]:
    """An action that is for no live hazard is nobody's turn, though it can still be overdue."""
    if not is_done(action.fields, log.now.date()):
        hazards = tuple(sorted(log.graph.ends(action.id, ("ACTION_FOR",))))
        owner = written(action, "owner") if hazards else ""
        yield DueDate(action.id, action.title, "action", due_day(action.fields), owner, hazards)
