"""Systems as products: their safety class, and the application conditions (SRACs) that they hand on."""

from collections.abc import Callable, Sequence

from haztrace.analysis.hazards.terms import METHODS, SAFETY_CLASSES, TOPICS
from haztrace.dashboards.parts.forms import Form, Input, Values, action, buttons, reason
from haztrace.dashboards.parts.markup import badge, faint, id_link, id_links, lines, spaced
from haztrace.dashboards.parts.picking import new_id, one_item, persons, some_items
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import sentence, worded
from haztrace.dashboards.visit import Visit
from haztrace.queries.hazards.sracs import Srac
from haztrace.queries.results import Item


def sracs(visit: Visit, system: str | None) -> None:
    def cells(srac: Srac) -> Sequence[object]:
        state = badge(sentence(srac.state), "good" if srac.accepted else "warn")
        reference = faint(srac.latest and srac.latest.reference)
        return spaced(id_link(srac.id), srac.title), id_links(srac.route, " \u2192 "), lines(state, reference)

    known, log = visit.ask(visit.log.sracs, system), visit.log
    if visit.may_edit:
        with buttons():
            action("Export a condition", lambda: _hand_on(visit, "Export", "Exported by", log.export_srac))
            if known:
                action("Accept", lambda: _answer(visit, "Accept", log.accept_srac, _HOW_MET, reason("Remark")))
                action("Pass on", lambda: _hand_on(visit, "Pass on", "Held by", log.pass_srac))
                action("Withdraw", lambda: _answer(visit, "Withdraw", log.withdraw_srac, reason("Reason", True)))
    empty = "No system has exported a safety-related application condition (SRAC). Any assumption can become one."
    table(["Condition", "Route", "State"], known, cells, empty=empty)


_HOW_MET = Input("reference", "Document that shows how it is met", required=True)


def _condition_and_holder(visit: Visit, label: str) -> list[Input]:
    return [
        one_item(visit, "assumption", "Condition", "Assumption", required=True),
        one_item(visit, "holder", label, "System", required=True),
    ]


def _hand_on(visit: Visit, verb: str, holder: str, step: Callable[..., object]) -> Form:
    def submit(values: Values) -> object:
        return step(values["assumption"], values["holder"], *values["to"], why=values["why"])

    inputs = [
        *_condition_and_holder(visit, holder),
        some_items(visit, "to", "To", "System", required=True),
        reason("Remark"),
    ]
    return Form(f"{verb} a condition", inputs, submit, "The step is recorded.", verb)


def _answer(visit: Visit, verb: str, step: Callable[..., object], *more: Input) -> Form:
    inputs = [*_condition_and_holder(visit, "Held by"), *more]
    return Form(f"{verb} a condition", inputs, lambda values: step(**values), "The step is recorded.", verb)


def safety_class(visit: Visit, system: Item) -> Form:
    def submit(values: Values) -> object:
        topics = {topic: values[topic] for topic in TOPICS.spellings if values[topic]}
        return visit.log.set_safety_class(system.id, values["class"], why=values["why"], topics=topics)

    now, why = (str(system.fields.get(name, "")) for name in ("safety_class", "safety_class_justification"))
    inputs = [
        Input("class", "Safety class", "choice", now, worded(SAFETY_CLASSES.spellings), required=True),
        Input("why", "Justification", "text", why, required=True),
        *(Input(topic, sentence(topic), half=True, hint="What was found") for topic in TOPICS.spellings),
    ]
    intro = "If you leave a topic empty, its earlier answer is kept." if now else ""
    return Form(f"Safety class of {system.id}", inputs, submit, "The safety class is recorded.", intro=intro)


def identification(visit: Visit, system: Item) -> Form:
    def submit(values: Values) -> object:
        return visit.log.record_identification(systems=[system.id], **values)

    inputs = [
        new_id(visit, "id", "Id", "Identification", half=True),
        Input("method", "Method", "choice", options=worded(METHODS.spellings), required=True, half=True),
        Input("title", "Title", half=True),
        Input("date", "Date, if not today", "date", half=True),
        persons(visit, "attendees", "Who took part", ()),
        some_items(visit, "hazards", "Hazards that it found", "Hazard"),
    ]
    return Form(f"Hazard identification for {system.id}", inputs, submit, "It is recorded.", "Record")
