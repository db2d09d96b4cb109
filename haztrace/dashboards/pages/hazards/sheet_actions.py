"""The actions on a hazard's sheet."""

from collections.abc import Sequence
from datetime import date

from haztrace.analysis.hazards.actions import due_day, is_done, is_overdue
from haztrace.dashboards.pages.hazards.sheet_additions import completion_form
from haztrace.dashboards.parts.forms import action
from haztrace.dashboards.parts.markup import badge, faint, lines, named, section, whole
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.visit import Visit
from haztrace.platform import clock
from haztrace.queries.results import Details, Item


def draw(visit: Visit, details: Details) -> None:
    """The open actions first, by their due dates. Nothing is drawn for a hazard with no action."""
    linked = visit.items(link.from_id for link in details.links if link.type == "ACTION_FOR")
    actions = [item for item in linked.values() if not item.retired]
    if not actions:
        return
    today = clock.now().date()
    actions.sort(key=lambda item: (is_done(item.fields, today), due_day(item.fields), item.id))
    section("Actions")
    table(["Action", "Due"], actions, lambda item: _cells(item, today), size=10)
    still_open = [item for item in actions if not is_done(item.fields, today)]
    if still_open and visit.may_edit:
        action("Complete an action", lambda: completion_form(visit, still_open, today.isoformat()), icon="check")


def _cells(item: Item, today: date) -> Sequence[object]:
    state = badge("Open")
    if is_done(item.fields, today):
        state = badge("Done", "good")
    elif is_overdue(item.fields, today):
        state = badge("Overdue", "bad")
    return lines(named(item), faint(item.fields.get("owner", "No owner"))), lines(whole(due_day(item.fields)), state)
