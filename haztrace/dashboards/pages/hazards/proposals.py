"""A mitigation that is only proposed, and adopting it."""

from haztrace.dashboards.parts.forms import Form, Input, Values, action, reason
from haztrace.dashboards.parts.markup import id_links, lines, notice, spaced
from haztrace.dashboards.visit import Visit
from haztrace.queries.results import Details

_HOW = "It controls nothing and is no evidence until someone adopts it. Adopt links it as a mitigation."


def explain(details: Details) -> None:
    """Say so if the item is a proposal that nobody has adopted."""
    targets = _not_adopted(details)
    if targets:
        notice(lines(spaced("This is only proposed for", id_links(targets)), _HOW), "warn")


def adopt_button(visit: Visit, details: Details) -> None:
    """Offer to make a proposal a mitigation of one of the things that it is proposed for."""
    targets = _not_adopted(details)
    if not targets:
        return
    options = {item.id: f"{item.id} {item.title}" for item in details.items if item.id in targets}

    def submit(values: Values) -> object:
        return visit.log.link(details.item.id, "MITIGATES", values["target"], why=values["why"])

    inputs = [Input("target", "Adopt it against", "choice", targets[0], options, required=True), reason(required=True)]
    intro = "It then counts as a mitigation, and needs evidence like any other."
    action("Adopt", lambda: Form("Adopt", inputs, submit, "It is adopted.", "Adopt", intro), icon="check")


def _not_adopted(details: Details) -> list[str]:
    own = [link for link in details.links if link.from_id == details.item.id]
    adopted = {link.to_id for link in own if link.type == "MITIGATES"}
    return [link.to_id for link in own if link.type == "PROPOSED_FOR" and link.to_id not in adopted]
