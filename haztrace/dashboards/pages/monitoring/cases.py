"""The cases that exceedances start, and their deadlines."""

from collections.abc import Callable, Sequence

from markupsafe import Markup

from haztrace.analysis.monitoring.settings import calendar_in
from haztrace.dashboards.pages import item_parts
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import Form, Input, Values, action, buttons, filled, reason
from haztrace.dashboards.parts.markup import badge, bullets, facts, faint, id_link, lines, link, notice, spaced, whole
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import count, figure, sentence
from haztrace.dashboards.visit import Visit
from haztrace.queries.monitoring.results import Case
from haztrace.queries.results import Details

_SENT_ON = Input("on", "Sent on, if not today", "date")


def draw_list(visit: Visit) -> None:
    def cells(case: Case) -> Sequence[object]:
        return (
            id_link(case.id),
            case.title,
            _status(case),
            whole(case.discovered),
            whole(case.report_due),
            lines(*map(sentence, case.to_do)),
        )

    headings = ["Case", "What happened", "Status", "Discovered", "Report due", "Still to do"]
    table(headings, visit.ask(visit.log.cases), cells, empty="No threshold has been exceeded.")
    if visit.may_edit:
        action("Rule for deadlines", lambda: _deadlines(visit), icon="event")


def draw(visit: Visit, details: Details) -> None:
    case = visit.ask(visit.log.case, details.item.id)
    drafts = link("Draft the reports", "reports", report="monitoring", subject=case.id)
    item_parts.title(
        details.item, _status(case), drafts, case.hazard and link("Rate in service", "monitoring", id=case.hazard)
    )
    if case.is_open and visit.may_edit:
        with buttons():
            _step_buttons(visit, case)
    controls.tabs({"Case": lambda: _facts(case), "History": lambda: item_parts.history(visit, details.item)})


def _status(case: Case) -> Markup:
    status = badge(sentence(case.status), {"open": "warn", "closed": "good"}.get(case.status, "plain"))
    return spaced(status, badge("Overdue", "bad") if case.overdue else "")


def _facts(case: Case) -> None:
    if case.to_do:
        notice(lines("Still to do:", bullets(map(sentence, case.to_do))), "bad" if case.overdue else "warn")
    crossing = (
        f"{count(case.count, 'occurrence')} in {figure(case.exposure)} hours, against {figure(case.threshold)} per hour"
    )
    facts(
        ("Hazard", id_link(case.hazard) or "Not in the log"),
        ("Started by", spaced(id_link(case.occurrence), f"on {case.occurred}")),
        ("When it crossed", crossing if case.threshold and case.exposure else ""),
        ("Discovered", case.discovered),
        ("Report due", spaced(case.report_due, faint(case.rule))),
        ("Report sent", spaced(case.reported, faint(case.report_reference))),
        ("Vendor told", case.vendor_told),
        ("Countermeasures", lines(*case.countermeasures)),
        ("Time to correct", case.time_to_correct),
        ("Final report", case.final_report),
        ("Resolution", case.resolution),
        ("Withdrawn because", case.withdrawn),
    )


def _step_buttons(visit: Visit, case: Case) -> None:
    def offer(label: str, step: Callable[..., object], *inputs: Input, primary: bool = False, **fixed: object) -> None:
        def submit(values: Values) -> object:
            return step(case.id, **filled(values), **fixed)

        action(label, lambda: Form(f"{label}: {case.id}", inputs, submit, "It is recorded.", "Record"), primary=primary)

    log = visit.log
    if not case.reported:
        offer("Report sent", log.report_case, _SENT_ON, Input("reference", "Its reference"), primary=True)
    offer(
        "Add a countermeasure",
        log.add_countermeasure,
        Input("text", "Countermeasure", "text", required=True),
        Input("time_to_correct", "Time to correct"),
    )
    if not case.vendor_told:
        offer("Vendor told", log.report_case, _SENT_ON, vendor=True)
    offer(
        "Final report sent", log.close_case, Input("resolution", "How it was resolved", "text", required=True), _SENT_ON
    )
    offer("Withdraw", log.withdraw_case, reason("What was wrong with the data", required=True))


def _deadlines(visit: Visit) -> Form:
    rules = {"fixed": "15 days (49 CFR 236.917)", "rolling": "15 days, moved off weekends and holidays (236.1023)"}
    calendar = calendar_in(visit.ask(visit.browser.settings))
    holidays, hint = sorted(calendar.holidays), "Type each as YYYY-MM-DD"
    inputs = [
        Input("rule", "A report is due after", "choice", "rolling" if calendar.roll_over else "fixed", rules, True),
        Input("holidays", "Holidays besides the US federal ones", "open choices", holidays, hint=hint),
    ]
    return Form(
        "Rule for deadlines",
        inputs,
        lambda values: visit.log.set_deadlines(roll_over=values["rule"] == "rolling", holidays=values["holidays"]),
        "The rule is recorded.",
    )
