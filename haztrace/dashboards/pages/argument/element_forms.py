"""Adding one's own element to the argument, tying it to evidence, and attaching a draft."""

from collections.abc import Sequence

from haztrace.dashboards.pages.argument.view import View, elements_above
from haztrace.dashboards.parts.forms import MOST_OPTIONS, Form, Input, Values, reason
from haztrace.dashboards.parts.picking import one_item, option, some_items
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.areas import argument as gsn
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.text import excerpt
from haztrace.log.additions import Additions
from haztrace.queries.argument.results import Argument, ArgumentElement

_TYPES = {
    gsn.GOAL: "Claim",
    gsn.STRATEGY: "Strategy",
    gsn.SOLUTION: "Solution (evidence)",
    gsn.JUSTIFICATION: "Justification",
    gsn.ASSUMPTION: "Assumption",
    gsn.CONTEXT: "Context",
    gsn.COUNTER_GOAL: "Challenge",
}
_EFFECT = "A challenge blocks service. So does a claim or a solution, until it has evidence."


def add_form(visit: Visit, view: View, argument: Argument, element: ArgumentElement) -> Form:
    """Elements that are built have no item of their own, so a new one hangs from the nearest claim about an item."""
    elements = argument.by_id()
    upwards = [element, *(elements[above] for above in reversed(elements_above(argument, element.id)))]
    items = visit.items(one.item for one in upwards if one.item)
    hosts = []
    for one in upwards:
        if one.item in items and LINK_TYPES["ARGUES_FOR"].allows(gsn.ELEMENT, items[one.item].kind):
            hosts.append(one.item)
    supported = next(iter(hosts), "")
    challenged = element.item if element.item in items else supported

    def submit(values: Values) -> object:
        texts = {"title": values["title"], "element_type": values["type"]}
        link = ("CHALLENGES", challenged) if values["type"] == gsn.COUNTER_GOAL else ("ARGUES_FOR", supported)
        links = [("CITES", item) for item in values["evidence"]]
        if link[1]:
            links.append(link)
        else:
            texts["under_top_claim"] = "yes"
        return Additions(visit.log).add_with_links(gsn.ELEMENT, texts, links, values["why"])

    def leads_to(values: Values) -> str:
        host = challenged if values["type"] == gsn.COUNTER_GOAL else supported
        return view.drawn_from(host).address

    intro = f"It will hang under {_claim_about(supported)}."
    if not element.generated:
        intro = f"It will hang under: {excerpt(element.text, 200)}"
    elif challenged != supported:
        intro += f" A challenge will count against {_claim_about(challenged)}."
    inputs = [
        Input("type", "Type", "choice", gsn.GOAL, _TYPES, required=True, note=_EFFECT),
        Input("title", "Text", "text", required=True),
        some_items(visit, "evidence", "Evidence in the log"),
        reason(),
    ]
    return Form("Add to the argument", inputs, submit, "The element is added.", "Add", intro, leads_to)


def evidence_form(visit: Visit, element: ArgumentElement) -> Form:
    """The element then follows the state of the item that it cites."""

    def submit(values: Values) -> object:
        visit.require_unchanged(str(element.item))
        return visit.log.link(str(element.item), "CITES", values["evidence"], why=values["why"])

    inputs = [one_item(visit, "evidence", "Evidence in the log", required=True), reason()]
    intro = excerpt(element.text, 200)
    return Form(f"Tie {element.item} to evidence", inputs, submit, "It is tied to the evidence.", "Tie", intro)


def attach_form(visit: Visit, drafts: Sequence[ArgumentElement]) -> Form:
    """From then on, its gaps block service."""

    def submit(values: Values) -> object:
        if values["under"]:
            return visit.log.link(values["draft"], "ARGUES_FOR", values["under"], why=values["why"])
        return visit.log.set(values["draft"], {"under_top_claim": "yes"}, why=values["why"])

    options = {str(draft.item): option(str(draft.item), draft.text) for draft in drafts[:MOST_OPTIONS]}
    hosts = ("System", "Hazard", "Cause", "Mitigation", "Requirement", gsn.ELEMENT)
    inputs = [
        Input("draft", "Draft", "choice", next(iter(options)) if len(options) == 1 else "", options, required=True),
        one_item(visit, "under", "Under the claim about", *hosts),
        reason(),
    ]
    intro = "With no item chosen, it hangs under the top claim of every system. Its gaps will then block service."
    return Form("Attach a draft", inputs, submit, "The draft is now part of the argument.", "Attach", intro)


def _claim_about(item: str | None) -> str:
    return f"the claim about {item}" if item else "the top claim"
