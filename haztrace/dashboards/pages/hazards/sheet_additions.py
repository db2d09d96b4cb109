"""Adding a cause, a control, a result or an action without leaving the hazard's sheet."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from haztrace.analysis.hazards.terms import PRECEDENCE
from haztrace.analysis.programme.field_tests.stages import STAGES
from haztrace.dashboards.pages.item_forms import edit_form
from haztrace.dashboards.parts.forms import Form, Input, Options, Values, filled, reason
from haztrace.dashboards.parts.picking import one_item, option, options_of, person, some_items
from haztrace.dashboards.parts.words import worded
from haztrace.dashboards.visit import Visit
from haztrace.errors import InputError
from haztrace.graph_schema.values import OUTCOMES
from haztrace.log import HazardLog
from haztrace.log.additions import Additions
from haztrace.queries.hazards.sheets import Sheet
from haztrace.queries.results import Item, Receipt


def cause_form(visit: Visit, hazard: Item) -> Form:
    """A new cause of the hazard, or one that the log already has."""

    def submit(log: HazardLog, values: Values) -> Receipt:
        return _link_new_or_known(log, "Cause", "CAUSES", hazard.id, values)

    inputs = [Input("title", "New cause"), one_item(visit, "known", "Or a cause in the log", "Cause"), reason()]
    return edit_form(visit, f"Add a cause of {hazard.id}", inputs, submit, "The cause is added.", "Add")


def control_form(visit: Visit, sheet: Sheet) -> Form:
    """A new mitigation of the hazard or of one of its causes, or one that the log already has."""

    def submit(log: HazardLog, values: Values) -> Receipt:
        return _link_new_or_known(log, "Mitigation", "MITIGATES", values["against"], values)

    targets = _options([sheet.hazard, *(cause for cause in sheet.causes if cause.kind == "Cause")])
    inputs = [
        Input("title", "New mitigation"),
        Input("precedence", "Its precedence", "choice", options=worded(PRECEDENCE.spellings)),
        one_item(visit, "known", "Or a mitigation in the log", "Mitigation"),
        Input("against", "It acts against", "choice", sheet.hazard.id, targets, required=True),
        reason(),
    ]
    title = f"Add a mitigation of {sheet.hazard.id}"
    return edit_form(visit, title, inputs, submit, "The mitigation is added.", "Add")


def _link_new_or_known(log: HazardLog, kind: str, link_type: str, end: str, values: Values) -> Receipt:
    texts = filled({"title": values["title"], "precedence": values.get("precedence")})
    if values["known"] and not texts:
        return log.link(values["known"], link_type, end, why=values["why"])
    if values["known"] or not values["title"]:
        raise InputError(f"Either describe a new {kind.lower()}, or choose one that is in the log.")
    return Additions(log).add_linked(kind, texts, link_type, end, values["why"])


def result_form(visit: Visit, tests: Sequence[Item]) -> Form:
    """One run of one of these tests. It suggests no outcome, date or unit, since those are the evidence."""

    def submit(log: HazardLog, values: Values) -> Receipt:
        return Additions(log).record_result(**values)

    units = some_items(visit, "units", "Units that were tested", "ConfigItem")
    inputs = [
        Input("test", "Test", "choice", tests[0].id if len(tests) == 1 else "", _options(tests), required=True),
        Input("outcome", "Outcome", "choice", options=worded(reversed(OUTCOMES)), required=True),
        Input("date", "Date", "date", required=True, note="Add the time if anything was edited or run on that day."),
        replace(units, note="Leave it empty only if no equipment was tested, as in a review."),
        Input("stage", "Stage", "choice", options=worded(STAGES.spellings), hint="That of the test"),
        Input("tester", "Tester"),
    ]
    if "TestProcedure" in visit.counts:
        procedures = options_of(visit, "TestProcedure")
        inputs.append(Input("procedure", "Procedure", "choice", options=procedures, hint="That of the test"))
    inputs.append(reason("Remark"))
    return edit_form(visit, "Record result", inputs, submit, "The result is recorded.", "Record")


def action_form(visit: Visit, hazard: Item) -> Form:
    """An action on the hazard, with an owner and a due date."""
    inputs = [
        Input("title", "What must be done", required=True),
        person(visit, "owner", "Owner"),
        Input("due", "Due date", "date", required=True),
    ]

    def submit(values: Values) -> Receipt:
        return Additions(visit.log).add_linked("Action", values, "ACTION_FOR", hazard.id)

    return Form(f"Add an action for {hazard.id}", inputs, submit, "The action is added.", "Add")


def completion_form(visit: Visit, actions: Sequence[Item], today: str) -> Form:
    """Marks one of these actions as done."""
    only = actions[0].id if len(actions) == 1 else ""
    inputs = [
        Input("action", "Action", "choice", only, _options(actions), required=True),
        Input("done", "Done on", "date", today, required=True),
        reason("What was done"),
    ]

    def submit(values: Values) -> Receipt:
        visit.require_unchanged(values["action"])
        return visit.log.set(values["action"], {"done": values["done"]}, why=values["why"])

    return Form("Complete an action", inputs, submit, "The day is recorded.", "Complete")


def _options(items: Iterable[Item]) -> Options:
    return {item.id: option(item.id, item.title) for item in items}
