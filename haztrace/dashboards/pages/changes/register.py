"""The configuration register: what is installed where, and what was."""

from collections.abc import Sequence

from haztrace.dashboards.pages import item_forms
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import action, buttons
from haztrace.dashboards.parts.markup import faint, heading, id_link, spaced, whole
from haztrace.dashboards.parts.picking import options_of
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.visit import Visit
from haztrace.queries.changes.register import InstalledUnit

_HEADINGS = ("Unit", "Design", "Location", "Software", "Hardware", "Model", "From", "Until")


def draw(visit: Visit) -> None:
    with buttons():
        heading(
            "Configuration register",
            "Where is a version installed, and what was installed at a location on a given day?",
        )
        if visit.may_edit:
            action("New unit", lambda: item_forms.new_item(visit, "ConfigItem"), icon="add", primary=True)
    with buttons():
        item = controls.filter_by("Design or system", "item", options_of(visit, "System", "Component"))
        version = controls.text_box("Version", "version")
        location = controls.text_box("Location", "location")
        day = controls.day_box("On the day", "on", "Today, or YYYY-MM-DD")
        history = controls.switch("Show", "show", {"installed": "Installed", "history": "History"}) == "history"
    fittings = visit.ask(
        visit.log.register,
        item or None,
        version=version or None,
        location=location or None,
        on=None if history else day or None,
        history=history,
    )
    empty = (
        "No unit matches."
        if "ConfigItem" in visit.counts
        else "No unit is registered. Import a register, or enter one."
    )
    table(_HEADINGS, fittings, _cells, empty=empty)


def _cells(unit: InstalledUnit) -> Sequence[object]:
    name = spaced(id_link(unit.unit), unit.title, faint(unit.serial_number))
    return (
        name,
        id_link(unit.component),
        unit.location,
        unit.version,
        unit.hardware_version,
        unit.model,
        whole(unit.since),
        whole(unit.until),
    )
