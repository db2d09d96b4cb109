"""The total risk against that of the system which is being replaced."""

from haztrace.analysis.hazards.people import APPROVERS
from haztrace.dashboards.pages import item_forms
from haztrace.dashboards.pages.hazards.sheet_steps import agreement_form
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import action, buttons
from haztrace.dashboards.parts.markup import id_link, link, note, section, spaced
from haztrace.dashboards.parts.picking import option
from haztrace.dashboards.parts.report_blocks import show_blocks
from haztrace.dashboards.visit import Visit
from haztrace.reports.programme.previous_system import NOTHING_TO_COMPARE, blocks

TITLE = "Previous system"


def show(visit: Visit) -> None:
    """One comparison at a time."""
    titles = visit.titles("PreviousSystem")
    if not titles:
        note(NOTHING_TO_COMPARE)
        if visit.may_edit:
            action("New previous system", lambda: item_forms.new_item(visit, "PreviousSystem"), icon="add")
        return
    chosen = next(iter(titles))
    if len(titles) > 1:
        chosen = controls.choose("Previous system", "previous", {item: option(item, titles[item]) for item in titles})
    (comparison,) = visit.ask(visit.log.compare_with_previous, chosen)
    links = spaced(
        "Type into the grids of",
        link("its hazards", "worksheet", layout="PreviousHazard"),
        "and of",
        link("your own costs", "worksheet", layout="SeverityCost") + ",",
        "or",
        link("make the report", "reports", report="previous-system", subject=chosen) + ".",
    )
    section(spaced(id_link(chosen), comparison.title), links)
    if comparison.abbreviated_allowed and not comparison.concurrence and visit.holds(*APPROVERS, or_alone=True):
        with buttons():
            action("Record agreement", lambda: agreement_form(visit, visit.items([chosen])[chosen]), primary=True)
    show_blocks(blocks(comparison), figures=("Loss", "Train", "Traffic", "Change in"))
