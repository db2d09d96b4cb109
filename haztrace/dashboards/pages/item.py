"""The page of one item, at an address that can be sent to a colleague."""

from haztrace.analysis.hazards.people import APPROVERS
from haztrace.dashboards.pages import item_parts
from haztrace.dashboards.pages.changes import details as change_details
from haztrace.dashboards.pages.evidence import documents
from haztrace.dashboards.pages.hazards import products, proposals, sheet, sheet_additions, sheet_steps
from haztrace.dashboards.pages.monitoring import cases
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import action, buttons
from haztrace.dashboards.parts.markup import heading, link, note
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.kinds import PLACEHOLDER
from haztrace.queries.results import Details, Item
from haztrace.workflow.hazards.agreements import AGREEMENTS

_PAGES = {"Hazard": sheet.draw, "Change": change_details.draw, "Exceedance": cases.draw}


def draw(visit: Visit) -> None:
    wanted = controls.parameter("id")
    if wanted not in visit.items([wanted]):
        heading("No such item", f"There is no item '{wanted}' in this log." if wanted else "The address names no item.")
        return note(link(f"Search for '{wanted}'", "search", q=wanted) if wanted else link("See all items", "items"))
    details = visit.ask(visit.log.show, wanted)
    own_page = None if details.item.retired or PLACEHOLDER in details.item.fields else _PAGES.get(details.item.kind)
    (own_page or _any_item)(visit, details)


def _any_item(visit: Visit, details: Details) -> None:
    item = details.item

    def overview() -> None:
        proposals.explain(details)
        item_parts.fields(visit, item)
        if item.verdict not in (None, "verified"):
            item_parts.gaps(visit.ask(visit.log.trace, item.id).reasons)
        item_parts.links(visit, details)

    item_parts.title(item, item_parts.state_of(item), item_parts.elsewhere(item), _drawing_link(item))
    with buttons():
        item_parts.edit_buttons(visit, details)
        if visit.may_edit and not item.retired:
            proposals.adopt_button(visit, details)
            _own_buttons(visit, item)
    controls.tabs({"Details": overview, "History": lambda: item_parts.history(visit, item)})


def _drawing_link(item: Item) -> object:
    if item.kind == "FaultEvent" and not item.retired:
        return link("Fault tree from here", "fault-trees", id=item.id)
    if item.kind == "ArgumentElement" and not item.retired:
        return link("In the argument", "argument", claim=item.id, selected=item.id)
    return ""


def _own_buttons(visit: Visit, item: Item) -> None:
    if item.kind == "Test":
        action("Record result", lambda: sheet_additions.result_form(visit, [item]), icon="check")
    if item.kind in documents.JUDGED_BY_TESTS:
        action("Record evidence", lambda: documents.evidence_form(visit, item), icon="fact_check")
    if item.kind == "System":
        action("Safety class", lambda: products.safety_class(visit, item))
        action("Record an identification", lambda: products.identification(visit, item))
    if item.kind in AGREEMENTS and visit.holds(*APPROVERS, or_alone=True):
        action("Record agreement", lambda: sheet_steps.agreement_form(visit, item))
