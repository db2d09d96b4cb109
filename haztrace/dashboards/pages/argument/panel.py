"""The side panel of the selected element: all of its text, its reasons, and what can be added to it."""

from haztrace.analysis.argument.rules import claim_challenged
from haztrace.dashboards.pages.argument import element_forms
from haztrace.dashboards.pages.argument.view import View, state_badge
from haztrace.dashboards.pages.hazards import findings
from haztrace.dashboards.parts.forms import action, buttons
from haztrace.dashboards.parts.markup import faint, id_link, id_links, join, lines, show, spaced, strong, tag
from haztrace.dashboards.parts.messages import page_text, points
from haztrace.dashboards.parts.words import sentence
from haztrace.dashboards.visit import Visit
from haztrace.queries.argument.results import Argument, ArgumentElement


def draw(visit: Visit, view: View, argument: Argument, element: ArgumentElement) -> None:
    """A view of the past has no buttons."""
    is_finding = element.text in element.reasons
    reasons = [reason for reason in element.reasons if reason != element.text]
    cited = _cited(visit, element) if not view.baseline else []
    ways = [view.drawn_from(element.id, selected=element.id).link("Draw from here"), view.selecting("").link("Close")]
    show(
        lines(
            spaced(strong(sentence(element.type)), state_badge(element)),
            faint(element.id),
            tag("p", page_text(element.text) if is_finding else element.text, "text"),
            element.item and spaced(faint("Item:"), id_link(element.item)),
            element.module and spaced(faint("Module:"), element.module),
            cited and spaced(faint("Evidence:"), id_links(cited)),
            join(ways, " \u00b7 "),
        )
    )
    if not view.baseline:
        _buttons(visit, view, argument, element)
    if reasons:
        show(lines(strong("Why"), points(reasons)))


def _cited(visit: Visit, element: ArgumentElement) -> list[str]:
    if element.generated or element.item is None:
        return []
    links = visit.ask(visit.log.show, element.item).links
    return [link.to_id for link in links if link.type == "CITES" and link.from_id == element.item]


def _buttons(visit: Visit, view: View, argument: Argument, element: ArgumentElement) -> None:
    with buttons():
        if visit.may_edit and not (element.generated and element.challenges):
            action("Add beneath", lambda: element_forms.add_form(visit, view, argument, element), icon="add")
        if visit.may_edit and not element.generated:
            action("Tie to evidence", lambda: element_forms.evidence_form(visit, element), icon="add_link")
        if element.challenges and not element.generated:
            blockers = visit.overview().readiness.blockers
            own = [one for one in blockers if one.rule == claim_challenged.name and one.item == element.item]
            findings.waive_button(visit, own)
