"""The steps in a hazard's life, as buttons and forms. The log says which of them this person can take."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from markupsafe import Markup

from haztrace.analysis.hazards.people import APPROVERS
from haztrace.dashboards.parts.forms import Form, Input, Values, action, menu, reason
from haztrace.dashboards.parts.markup import bullets, fact_list, lines, named, verdict
from haztrace.dashboards.parts.picking import person, persons
from haztrace.dashboards.parts.risk import hazard_risk
from haztrace.dashboards.parts.words import worded
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.kinds import KINDS
from haztrace.queries.hazards.sheets import Sheet
from haztrace.queries.results import Item


class _Step(NamedTuple):
    label: str
    done: str
    inputs: Sequence[Input]  # named after the method's arguments
    intro: str = ""


_REMARK, _WHY = reason("Remark"), reason("Reason", required=True)
_REFERENCE = Input("reference", "Reference of the letter or minutes", required=True)
_PARTY = Input("party", "Organisation", required=True)
# By the name of the log's method.
_STEPS = {
    "accept": _Step(
        "Accept",
        "You have accepted the hazard.",
        [_REMARK],
        "You take responsibility for the mitigation of this hazard.",
    ),
    "submit": _Step(
        "Submit for review",
        "It is waiting for review.",
        [_REMARK],
        "You confirm that its mitigation is ready for review.",
    ),
    "approve": _Step(
        "Approve",
        "Your approval is recorded.",
        [_REMARK],
        "You sign, under your name, that the mitigation is adequate and is really implemented. "
        "The approval is cancelled if the hazard, its mitigations or their evidence change.",
    ),
    "close": _Step("Close", "The hazard is closed.", [_REMARK]),
    "reject": _Step("Reject", "The hazard is returned to its assignee.", [_WHY]),
    "decline": _Step("Decline", "The hazard is no longer assigned to you.", [_WHY]),
    "reopen": _Step("Reopen", "The hazard is open again.", [_WHY], "Reopening cancels its approvals."),
    "assign": _Step("Assign", "The hazard is assigned.", [_REMARK]),
    "comment": _Step("Comment", "The comment is recorded.", [Input("text", "Comment", "text", required=True)]),
    "control": _Step(
        "Put under configuration control",
        "It is controlled.",
        [Input("reference", "Release or baseline that holds the mitigation", required=True), _REMARK],
    ),
    "agree": _Step(
        "Record agreement to the residual risk", "The agreement is recorded.", [_PARTY, _REFERENCE, _REMARK]
    ),
    "notify": _Step("Record written notice to the customer", "The notice is recorded.", [_PARTY, _REFERENCE, _REMARK]),
    "offer_transfer": _Step(
        "Offer to another organisation",
        "The offer is recorded.",
        [
            Input("to", "Organisation", required=True),
            Input("concerned", "Others who must agree", "open choices", hint="Type each name"),
            _REMARK,
        ],
    ),
    "evaluate_transfer": _Step(
        "Record the receiver's evaluation", "The evaluation is recorded.", [_REFERENCE, _REMARK]
    ),
    "agree_transfer": _Step(
        "Record agreement to the transfer", "The agreement is recorded.", [_PARTY, _REFERENCE, _REMARK]
    ),
    "withdraw_transfer": _Step("Withdraw the transfer", "The transfer is withdrawn.", [_WHY]),
}
_FORWARD = ("accept", "submit", "approve", "close")
_EVERYDAY = (*_FORWARD, "reject", "decline", "reopen", "assign", "comment")


def step_buttons(visit: Visit, sheet: Sheet) -> None:
    possible = [name for name in _STEPS if name in visit.ask(visit.log.next_steps, sheet.hazard.id, visit.name)]
    furthest = next((name for name in reversed(_FORWARD) if name in possible), None)
    for name in filter(_EVERYDAY.__contains__, possible):
        action(_STEPS[name].label, partial(_form, visit, sheet, name), primary=name == furthest)
    if others := [name for name in possible if name not in _EVERYDAY]:
        menu("More steps", {_STEPS[name].label: partial(_form, visit, sheet, name) for name in others})


def _form(visit: Visit, sheet: Sheet, name: str) -> Form:
    step, hazard = _STEPS[name], sheet.hazard.id
    inputs = list(step.inputs)
    if name == "assign":
        now, others = (str(sheet.hazard.fields.get(field, "")) for field in ("assignee", "co_assignees"))
        helpers = [helper.strip() for helper in others.split(";") if helper.strip()]
        inputs[:0] = [person(visit, "assignee", "Assignee", now), persons(visit, "others", "Co-assignees", helpers)]
    if name == "approve" and all(map(visit.holds, APPROVERS)):
        inputs.insert(0, Input("role", "Role", "choice", options=worded(APPROVERS), required=True))

    def submit(values: Values) -> object:
        if name == "assign":
            return visit.log.assign(hazard, values["assignee"], *values["others"], why=values["why"])
        if name == "approve":
            return visit.log.approve(hazard, based_on=visit.seen, **values)
        if name != "comment":
            visit.require_unchanged(hazard)
        return getattr(visit.log, name)(hazard, **values)

    intro = lines(step.intro, _vouched_for(visit, sheet) if name in ("approve", "agree") else "")
    button = step.label if name in _EVERYDAY else "Record"
    return Form(f"{step.label}: {hazard}", inputs, submit, step.done, button, intro)


def _vouched_for(visit: Visit, sheet: Sheet) -> Markup:
    """The page may have been drawn again, on another tab, since its reader looked at the sheet."""
    hazard = sheet.hazard
    return fact_list(
        ("Hazard", hazard.title),
        ("Residual risk", hazard_risk(visit.matrix, hazard, "residual")),
        ("Evidence", verdict(hazard.verdict)),
        ("Mitigations", sheet.mitigations and bullets(map(named, sheet.mitigations))),
    )


def agreement_form(visit: Visit, item: Item) -> Form:
    """The railway's agreement to an item that is not a hazard."""

    def submit(values: Values) -> object:
        visit.require_unchanged(item.id)
        return visit.log.agree(item.id, **values)

    if item.kind == "Mitigation":
        intro = "The railway approves this mitigation as a new procedure."
    else:
        intro = f"The railway agrees to this {KINDS[item.kind].noun.lower()} as it is now. A change cancels that."
    step = _STEPS["agree"]
    inputs = list(step.inputs)
    if item.kind == "TestProcedure":
        inputs.insert(-1, Input("date", "Date of the approval", "date", note="Leave it empty if it is given now."))
    return Form(f"Record agreement: {item.id}", inputs, submit, step.done, "Record", intro)
