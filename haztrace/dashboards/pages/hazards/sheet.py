"""The hazard sheet."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from haztrace.analysis.hazards.life_cycle import STATUSES
from haztrace.dashboards.pages import item_parts
from haztrace.dashboards.pages.fault_trees.study import start_form
from haztrace.dashboards.pages.hazards import sheet_actions, sheet_additions, sheet_evidence, sheet_rates, sheet_steps
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.comparing import old_and_new
from haztrace.dashboards.parts.forms import action, buttons
from haztrace.dashboards.parts.markup import (
    facts,
    faint,
    join,
    lines,
    link,
    named,
    notice,
    section,
    show,
    spaced,
    stages,
    strong,
    verdict,
    whole,
)
from haztrace.dashboards.parts.messages import points
from haztrace.dashboards.parts.risk import risk_class
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.phrases import field_label, moment
from haztrace.queries.hazards.changelog import LoggedChange
from haztrace.queries.hazards.sheets import Sheet
from haztrace.queries.results import Details, Item
from haztrace.reports.document import Mark
from haztrace.reports.hazards.sheet_layout import sheet_layout
from haztrace.reports.hazards.sheet_parts import Fields, Listing, Points, Risk, Value, Verdict, without_empty

_MOST_LINES = 15


def draw(visit: Visit, details: Details) -> None:
    sheet = visit.ask(visit.log.sheet, details.item.id)
    hazard = sheet.hazard
    elsewhere = join(
        [
            item_parts.elsewhere(hazard),
            link("Bow-tie", "trace", id=hazard.id, view="bow-tie"),
            link("Its claim", "argument", claim=f"G:hazard:{hazard.id}"),
            link("Rate in service", "monitoring", id=hazard.id),
        ],
        " \u00b7 ",
    )
    item_parts.title(hazard, verdict(hazard.verdict), stages(STATUSES, hazard.status), elsewhere)
    if hazard.needs_review:
        notice(
            lines("The approval of this hazard is no longer valid. Review it, because:", points(hazard.needs_review)),
            "old",
        )
    with buttons():
        sheet_steps.step_buttons(visit, sheet)
        item_parts.edit_buttons(visit, details)
    controls.tabs(
        {
            "Sheet": lambda: _sheet(visit, sheet, details),
            "Links": lambda: item_parts.links(visit, details),
            "Change log": lambda: _change_log(visit, hazard),
            "History": lambda: item_parts.history(visit, hazard),
        }
    )


def _sheet(visit: Visit, sheet: Sheet, details: Details) -> None:
    """The layout's summary is left out, since the heading of the page says the same."""
    matrix = visit.matrix
    layout = sheet_layout(sheet, matrix)
    trace = visit.ask(visit.log.trace, sheet.hazard.id)
    evidence = sheet_evidence.signed_for(trace)
    has_tree = _has_tree(visit, details)
    if visit.may_edit:
        _add_buttons(visit, sheet, sheet_evidence.tests_in(evidence), has_tree)
    left, right = st.columns([3, 2], gap="large")
    with left:
        own_fields, *others = without_empty(layout.content)
        _draw_section(matrix, own_fields)
        sheet_rates.draw(visit, sheet.hazard, has_tree)
        for part in others:
            _draw_section(matrix, part)
    with right:
        with st.container(border=True, gap="xsmall"):
            for part in layout.closing:
                for label, value in part.rows:
                    show(lines(strong(label), _markup(matrix, value)))
        sheet_actions.draw(visit, details)
    section("Requirements and tests", "An approval of the hazard covers all of these.")
    sheet_evidence.draw(evidence)
    if sheet.hazard.verdict != "verified":
        item_parts.gaps(trace.reasons)
    if layout.steps.rows:
        _draw_section(matrix, replace(layout.steps, rows=layout.steps.rows[::-1]))  # the newest first


def _has_tree(visit: Visit, details: Details) -> bool:
    tops = visit.items(one.from_id for one in details.links if one.type == "TOP_EVENT_OF")
    return any(not top.retired for top in tops.values())


def _add_buttons(visit: Visit, sheet: Sheet, tests: Sequence[Item], has_tree: bool) -> None:
    hazard = sheet.hazard
    with buttons():
        action("Add a cause", lambda: sheet_additions.cause_form(visit, hazard), icon="add")
        action("Add a mitigation", lambda: sheet_additions.control_form(visit, sheet), icon="add")
        action("Add an action", lambda: sheet_additions.action_form(visit, hazard), icon="add")
        if tests:
            action("Record result", lambda: sheet_additions.result_form(visit, tests), icon="fact_check")
        if not has_tree:
            action("Start a fault tree", lambda: start_form(visit, hazard.id), icon="account_tree")


def _draw_section(matrix: Matrix, part: Fields | Listing) -> None:
    if part.title:
        section(part.title)
    if isinstance(part, Fields):
        facts(*((label, _markup(matrix, value)) for label, value in part.rows))
    else:
        table(part.columns, part.rows, lambda row: [_markup(matrix, one) for one in row], empty=part.if_empty, size=15)


def _markup(matrix: Matrix, value: Value) -> object:
    match value:
        case list():
            shown = [_markup(matrix, line) for line in value[:_MOST_LINES]]
            if len(value) > _MOST_LINES:
                shown.append(faint(f"and {len(value) - _MOST_LINES:,} more, under Links"))
            return lines(*shown)
        case Item():
            return named(value)
        case Verdict(name):
            return verdict(name)
        case Risk(name, ranks):
            return spaced(risk_class(matrix, name), ranks)
        case Points(messages):
            return points(messages)
        case Mark(text, tone):
            return faint(text) if tone == "quiet" else text
    return value


def _change_log(visit: Visit, hazard: Item) -> None:
    def cells(change: LoggedChange) -> Sequence[object]:
        before, after = old_and_new(change.old, change.new)
        return (
            whole(moment(change.date)),
            change.who,
            field_label(change.field),
            before,
            after,
            change.assignee,
            change.why,
        )

    changes = visit.ask(visit.log.changelog, hazard.id)[::-1]
    table(["When (UTC)", "Who", "What", "Old value", "New value", "Assignee", "Why"], changes, cells)
