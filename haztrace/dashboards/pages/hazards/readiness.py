"""May this enter service? The blockers, the notices owed to the customer, and the application conditions."""

from collections import Counter
from collections.abc import Sequence

import streamlit as st
from markupsafe import Markup

from haztrace.analysis.hazards.people import APPROVERS
from haztrace.dashboards.pages.hazards import findings, products
from haztrace.dashboards.pages.programme import adoption
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import Form, Input, Values, action, buttons, reason
from haztrace.dashboards.parts.markup import (
    badge,
    critical,
    faint,
    heading,
    id_link,
    lines,
    note,
    notice,
    spaced,
    strong,
)
from haztrace.dashboards.parts.messages import page_text
from haztrace.dashboards.parts.picking import option, options_of
from haztrace.dashboards.parts.risk import risk_class
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import count, rule_label
from haztrace.dashboards.visit import Visit
from haztrace.queries.hazards.readiness import Blocker, Notice, Readiness


def answer(readiness: Readiness) -> Markup:
    return badge("Yes", "good") if readiness.ready else badge("Not yet", "bad")


def draw(visit: Visit) -> None:
    with buttons():
        heading("Readiness for service", "haztrace applies the rules below. A person must make the decision.")
        with st.container(width=340):
            system = controls.filter_by("System", "system", options_of(visit, "System"), "The whole log") or None
    readiness = visit.ask(visit.log.readiness, system) if system else visit.overview().readiness
    closed = f"Closed: {readiness.closed:,} of {count(readiness.hazards, 'hazard')}."
    if readiness.ready:
        notice(spaced(strong("Nothing blocks service."), closed), "good")
    else:
        notice(spaced(strong(f"Not ready: {count(len(readiness.blockers), 'blocker')}."), closed), "bad")
    adoption.say_not_applied(readiness.not_required)
    controls.tabs(
        {
            "Blockers": lambda: blockers_table(visit, readiness.blockers),
            "Notices to the customer": lambda: _notices(visit, readiness.notices),
            "Application conditions": lambda: products.sracs(visit, system),
            "Advice": lambda: blockers_table(visit, readiness.advice),
            "Waived": lambda: findings.waivers(visit, readiness.waived),
        }
    )


def blockers_table(visit: Visit, blockers: Sequence[Blocker]) -> None:
    """With filters, and a button to waive those that are shown."""
    if not blockers:
        return note("None.")
    rules, owners = Counter(one.rule for one in blockers), Counter(one.owner for one in blockers if one.owner)
    with buttons():
        rule = controls.filter_by(
            "Rule", "rule", {name: f"{rule_label(name)} ({n:,})" for name, n in rules.most_common()}
        )
        owner = controls.filter_by("Owner", "owner", {name: f"{name} ({n:,})" for name, n in owners.most_common()})
        shown = [one for one in blockers if rule in ("", one.rule) and owner in ("", one.owner)]
        findings.waive_button(visit, shown)
    table(["Item", "What is wrong", "Owner", "Rule"], shown, _blocker_cells)


def _blocker_cells(one: Blocker) -> Sequence[object]:
    return id_link(one.item), page_text(one.message), one.owner or faint("Nobody"), findings.rule_name(one.rule)


def _notices(visit: Visit, notices: Sequence[Notice]) -> None:
    def cells(one: Notice) -> Sequence[object]:
        given = one.given and lines(badge("Given", "good"), faint(f"{one.given.party}, {one.given.reference}"))
        hazard = spaced(id_link(one.hazard), critical(one.safety_critical), one.title)
        return hazard, risk_class(visit.matrix, one.residual_risk), one.reason, given or badge("Owed", "warn")

    owed = {one.hazard: option(one.hazard, one.title) for one in notices if not one.given}
    if owed and visit.holds(*APPROVERS, or_alone=True):
        action("Record written notice", lambda: _notice_form(visit, owed), icon="mail")
    table(["Hazard", "Residual risk", "Why the customer must be told", "Notice"], notices, cells)


def _notice_form(visit: Visit, owed: dict[str, str]) -> Form:
    def submit(values: Values) -> object:
        hazards = values.pop("hazards")
        visit.require_unchanged(*hazards)
        return visit.log.notify(*hazards, **values)

    inputs = [
        Input("hazards", "Hazards that the letter names", "choices", options=owed, required=True),
        Input("party", "Customer", required=True),
        Input("reference", "Reference of the letter", required=True),
        reason("Remark"),
    ]
    return Form("Record written notice", inputs, submit, "The notice is recorded.", "Record")
