"""The hazard sheet."""

from collections.abc import Sequence

import streamlit as st

from haztrace.analysis.hazards.life_cycle import STATUSES
from haztrace.analysis.hazards.people import APPROVERS
from haztrace.analysis.hazards.steps import Step
from haztrace.dashboards.pages import item_parts
from haztrace.dashboards.pages.hazards import sheet_steps
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.comparing import old_and_new
from haztrace.dashboards.parts.forms import buttons
from haztrace.dashboards.parts.markup import (
    badge,
    facts,
    faint,
    join,
    lines,
    link,
    named,
    note,
    notice,
    section,
    show,
    spaced,
    stages,
    verdict,
    whole,
)
from haztrace.dashboards.parts.messages import points
from haztrace.dashboards.parts.risk import cell_of, ranks, risk_class
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import field_label, sentence
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.matrices import RANK_FIELDS
from haztrace.graph_schema.phrases import moment
from haztrace.queries.hazards.changelog import LoggedChange
from haztrace.queries.hazards.sheets import Sheet
from haztrace.queries.results import Details, Item

_FIRST = ("description", "effect", "scenario")
_SHOWN_IN_THEIR_OWN_WAY = {*_FIRST, *RANK_FIELDS["initial"], *RANK_FIELDS["residual"], "opened", "assignee"}
_NAMED_IN_A_ROW = 15


def draw(visit: Visit, details: Details) -> None:
    sheet = visit.ask(visit.log.sheet, details.item.id)
    hazard = sheet.hazard
    elsewhere = join(
        [
            item_parts.elsewhere(hazard),
            link("Bow-tie", "trace", id=hazard.id, view="bow-tie"),
            link("Rate in service", "monitoring", id=hazard.id),
        ],
        " \u00b7 ",
    )
    item_parts.title(hazard, verdict(hazard.verdict), stages(STATUSES, hazard.status), elsewhere)
    if hazard.needs_review:
        notice(lines("Its approval has lapsed, and it needs review:", points(hazard.needs_review)), "old")
    with buttons():
        sheet_steps.step_buttons(visit, sheet)
        item_parts.edit_buttons(visit, details)
    controls.tabs(
        {
            "Sheet": lambda: _sheet(visit, sheet),
            "Links": lambda: item_parts.links(visit, details),
            "Change log": lambda: _change_log(visit, hazard),
            "History": lambda: item_parts.history(visit, hazard),
        }
    )


def _sheet(visit: Visit, sheet: Sheet) -> None:
    hazard = sheet.hazard
    left, right = st.columns([3, 2], gap="large")
    with left:
        accepted = "" if sheet.accepted else faint("(has not accepted yet)")
        facts(
            *item_parts.field_facts(visit, hazard, _FIRST),
            *((f"{sentence(stage)} risk", _risk(visit, hazard, stage)) for stage in RANK_FIELDS),
            ("Assignee", spaced(hazard.fields["assignee"], accepted) if "assignee" in hazard.fields else "Nobody"),
            ("Opened", sheet.opened),
            ("Arises in", _listed([*sheet.functions, *sheet.systems])),
            ("Leads to", _listed(sheet.consequences)),
            *item_parts.field_facts(
                visit, hazard, [name for name in hazard.fields if name not in _SHOWN_IN_THEIR_OWN_WAY]
            ),
            ("Found by", _listed(sheet.identifications)),
            ("Assumptions", _listed(sheet.assumptions)),
            ("Documents", _listed(sheet.documents)),
        )
        if sheet.causes:
            table(["Causes", "Evidence"], sheet.causes, lambda cause: (named(cause), verdict(cause.verdict)), size=15)
        table(
            ["Mitigations", "Precedence", "Evidence"],
            sheet.mitigations,
            lambda one: (named(one), sentence(str(one.fields.get("precedence", ""))), verdict(one.verdict)),
            empty="It has no mitigation of its own, and none of a cause.",
            size=15,
        )
        if hazard.verdict != "verified":
            item_parts.gaps(visit.ask(visit.log.trace, hazard.id).reasons)
    with right:
        _closure(sheet)
        section("Steps and comments")
        table(["When (UTC)", "What"], sheet.steps[::-1], _step_cells, empty="None yet.", size=8)


def _risk(visit: Visit, hazard: Item, stage: str) -> object:
    matrix, cell = visit.matrix, cell_of(hazard, stage)
    words = (ranks(matrix, scale).get(str(code)) for scale, code in zip(("severity", "frequency"), cell, strict=True))
    return spaced(risk_class(matrix, matrix.risk(*cell)), join(words, ", "))


def _listed(items: Sequence[Item]) -> object:
    more = len(items) - _NAMED_IN_A_ROW
    return lines(*map(named, items[:_NAMED_IN_A_ROW]), faint(f"and {more:,} more, under Links") if more > 0 else "")


def _closure(sheet: Sheet) -> None:
    with st.container(border=True, gap="xsmall"):
        signed = {
            step.role: spaced(badge("Approved", "good"), step.person, faint(step.time[:10])) for step in sheet.approvals
        }
        facts(*((sentence(role), signed.get(role) or faint("Not approved")) for role in APPROVERS))
        if transfer := sheet.transfer:
            waiting = [
                *([] if transfer.evaluated else ["its evaluation"]),
                *(f"{party} to agree" for party in transfer.awaited),
            ]
            facts(("Transfer", f"To {transfer.to}: {'waiting for ' + ', '.join(waiting) if waiting else 'complete'}"))
        if sheet.missing:
            show(lines("Before it can be closed:", points(sheet.missing)))
        elif sheet.hazard.status != "closed":
            note("Nothing stands in the way of closing it.")


def _step_cells(step: Step) -> Sequence[object]:
    title = step.title if step.person in step.title else f"{step.title} ({step.person})"
    return whole(moment(step.time)), lines(title, faint(step.note), faint(step.reference))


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
