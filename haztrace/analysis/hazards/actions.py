"""When an action is open, and when it is overdue."""

from collections.abc import Mapping
from datetime import date

from haztrace.graph_schema.values import Value


def due_day(action: Mapping[str, Value]) -> str:
    """The day in an action's fields, as 2025-03-31, or nothing."""
    return str(action.get("due", ""))[:10]


def is_done(action: Mapping[str, Value], today: date) -> bool:
    """A day that is still to come is only a plan."""
    return "done" in action and str(action["done"])[:10] <= today.isoformat()


def is_overdue(action: Mapping[str, Value], today: date) -> bool:
    """An action may still be done on the day on which it is due."""
    return "due" in action and due_day(action) < today.isoformat() and not is_done(action, today)
