"""What service says about a fault tree's rates, and the duties that have fallen overdue."""

from collections.abc import Sequence

import streamlit as st

from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.dashboards.pages.fault_trees.figures import standing
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import Form, Values, action, buttons, reason
from haztrace.dashboards.parts.markup import address, facts, faint, id_link, id_links, note, spaced, whole
from haztrace.dashboards.parts.messages import page_text, warn
from haztrace.dashboards.parts.picking import new_id, options_of
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import figure, sentence
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.values import parse_number
from haztrace.queries.monitoring.results import RequantifiedTree


def draw(visit: Visit) -> None:
    note(
        "Occurrences in service give a basic event a revised rate. "
        "The tree keeps the old rate until a change is implemented."
    )
    with buttons():
        options = options_of(visit, "FaultEvent", "Cause")
        event = controls.filter_by("Basic event, or the cause that it models", "event", options, "Choose")
        with st.container(width=400, horizontal=True, gap="xsmall"):
            typed_units = controls.text_box("Units in service", "units", "Work it out")
            since = controls.day_box("Since", "since") or None
    if not event:
        return
    units = parse_number(typed_units) if typed_units else None
    update = visit.ask(visit.log.rate_update, event, units=units, since=since)
    facts(
        ("Events", id_links(update.events)),
        ("Rate now, per hour", figure(update.current_rate)),
        ("Revised rate", f"{figure(update.rate)}, with 90% between {figure(update.lower)} and {figure(update.upper)}"),
        ("Source to cite", update.citation),
    )
    warn(update.warnings)
    table(["Hazard", "Top event", "Before #", "After #", "Target #", ""], update.trees, _tree_cells, empty="")
    if visit.may_edit:
        action("Propose the revised rate", lambda: _proposal(visit, event, units, since), primary=True)


def _tree_cells(tree: RequantifiedTree) -> Sequence[object]:
    return (
        id_link(tree.hazard),
        id_link(tree.top, "fault-trees"),
        figure(tree.before),
        figure(tree.after),
        spaced(figure(tree.target), faint(limit_phrase(tree.limit))),
        page_text(tree.problem or "") or standing(tree.standing),
    )


def _proposal(visit: Visit, event: str, units: float | None, since: str | None) -> Form:
    def submit(values: Values) -> object:
        return visit.log.propose_rate(event, values["id"], units=units, since=since, why=values["why"])

    def its_page(values: Values) -> str:
        return address("item", id=values["id"])

    inputs = [new_id(visit, "id", "Id of the new change", "Change"), reason()]
    return Form("Propose the revised rate", inputs, submit, "The change is proposed.", "Propose", leads_to=its_page)


def overdue(visit: Visit) -> None:
    table(
        ["Due", "What", "Item"],
        visit.ask(visit.log.overdue),
        lambda one: (whole(one.due), sentence(one.task), spaced(id_link(one.item), one.title)),
        empty="Nothing is overdue.",
    )
