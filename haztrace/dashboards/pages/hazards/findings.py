"""Every gap and loose end in the log, and the waivers."""

from collections import Counter
from collections.abc import Sequence

import streamlit as st
from markupsafe import Markup

from haztrace.analysis.rulebook import RULES
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import MOST_OPTIONS, Form, Input, Options, Values, action, buttons, reason
from haztrace.dashboards.parts.markup import badge, faint, heading, id_link, note, notice, spaced, verdict
from haztrace.dashboards.parts.messages import page_text
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import rule_label, sentence
from haztrace.dashboards.visit import Visit
from haztrace.queries.hazards.readiness import Blocker
from haztrace.queries.hazards.waivers import Waiver
from haztrace.queries.results import Finding
from haztrace.workflow.permissions import SAFETY_AUTHORITY


def draw(visit: Visit) -> None:
    heading("Findings", "Everything that is missing, wrong or unfinished in the log, worst first.")
    controls.tabs(
        {"Findings": lambda: _findings(visit), "Waivers": lambda: waivers(visit, visit.ask(visit.log.waivers))}
    )


def _findings(visit: Visit) -> None:
    with st.spinner("Judging the whole log"):
        findings = visit.ask(visit.browser.findings)
    if not findings:
        return notice("There are no findings.", "good")
    rules = Counter(finding.rule for finding in findings)
    with buttons():
        rule = controls.filter_by("Rule", "rule", {name: f"{rule_label(name)} ({n:,})" for name, n in rules.items()})
        text = controls.text_box("Search", "q", "An id, or words").casefold()
        shown = [one for one in findings if rule in ("", one.rule)]
        if text:
            shown = [one for one in shown if text in f"{one.item} {page_text(one.message)}".casefold()]
        waive_button(visit, shown)
    if rule:
        note(f"{RULES[rule].summary} Source: {RULES[rule].source}.")
    table(["Item", "What is wrong", "Rule", "Evidence is at best"], shown, _cells, empty="No finding matches.")


def _cells(finding: Finding) -> Sequence[object]:
    best = RULES[finding.rule].verdict
    ceiling = "" if best == "verified" else verdict(best)
    return id_link(finding.item), page_text(finding.message), rule_name(finding.rule), ceiling


def rule_name(name: str) -> Markup:
    return Markup('<abbr title="{0.summary} Source: {0.source}.">{1}</abbr>').format(RULES[name], rule_label(name))


def waive_button(visit: Visit, findings: Sequence[Finding | Blocker]) -> None:
    if visit.holds(SAFETY_AUTHORITY, or_alone=True):
        waivable = [finding for finding in findings if RULES[finding.rule].waivable]
        if waivable:
            action("Waive", lambda: _waive(visit, waivable), icon="gavel")


def _waive(visit: Visit, findings: Sequence[Finding | Blocker]) -> Form:
    def items(values: Values) -> Options:
        ids = [finding.item for finding in findings if finding.rule == values["rule"]]
        return {item: item or "The whole log" for item in ids[:MOST_OPTIONS]}

    def submit(values: Values) -> object:
        visit.require_unchanged(*filter(None, values["items"]))
        return visit.log.waive(values["rule"], *values["items"], why=values["why"], until=values["until"] or None)

    rules = {finding.rule: rule_label(finding.rule) for finding in findings}
    inputs = [
        Input("rule", "Rule", "choice", next(iter(rules)) if len(rules) == 1 else "", rules, required=True),
        Input("items", "Items", "choices", options=items, required=True),
        reason("Why this is acceptable", required=True),
        Input("until", "Until", "date"),
    ]
    return Form(
        "Waive findings",
        inputs,
        submit,
        "The waiver is recorded.",
        "Waive",
        "A waiver ends on its date, or when the item changes. Only that of a dropped failure changes a verdict.",
    )


def waivers(visit: Visit, known: Sequence[Waiver]) -> None:
    def cells(waiver: Waiver) -> Sequence[object]:
        state = spaced(badge(sentence(waiver.state)), faint(waiver.until and f"until {waiver.until}"))
        why_ended = faint(waiver.ended_because)
        return id_link(waiver.item), rule_name(waiver.rule), waiver.reason, waiver.person, spaced(state, why_ended)

    if known and visit.holds(SAFETY_AUTHORITY, or_alone=True):
        action("End a waiver", lambda: _unwaive(visit, {waiver.id: waiver for waiver in known}))
    table(["Item", "Rule", "Reason", "By", "State"], known, cells, empty="Nothing is waived.")


def _unwaive(visit: Visit, known: dict[str, Waiver]) -> Form:
    def submit(values: Values) -> object:
        return visit.log.unwaive(known[values["waiver"]].rule, known[values["waiver"]].item, why=values["why"])

    options = {name: f"{waiver.item}: {rule_label(waiver.rule)}" for name, waiver in known.items()}
    inputs = [Input("waiver", "Waiver", "choice", options=options, required=True), reason()]
    return Form("End a waiver", inputs, submit, "The waiver is ended.", "End it")
