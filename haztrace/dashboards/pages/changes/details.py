"""One change, from its proposal to its verification."""

from collections.abc import Sequence

import streamlit as st

from haztrace.analysis.changes.statuses import OPEN, REJECTED, TO_BE_MADE, VERIFIED
from haztrace.dashboards.pages import item_forms, item_parts
from haztrace.dashboards.pages.changes import impact, proposals, steps, what_if
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.comparing import old_and_new
from haztrace.dashboards.parts.forms import action, buttons
from haztrace.dashboards.parts.markup import (
    badge,
    facts,
    faint,
    id_link,
    id_links,
    lines,
    link,
    note,
    notice,
    section,
    spaced,
    stages,
    whole,
)
from haztrace.dashboards.parts.messages import points
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import figure, sentence
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.phrases import field_label, moment
from haztrace.queries.changes.progress import ChangeAssessment, ChangeDetails, ChangeEdit, ChangeStep
from haztrace.queries.results import Details


def draw(visit: Visit, details: Details) -> None:
    change = visit.ask(visit.log.change, details.item.id)
    progress = (
        proposals.status_badge(REJECTED) if change.status == REJECTED else stages((*OPEN, VERIFIED), change.status)
    )
    report = link("Report for the change board", "reports", report="impact", subject=change.id)
    item_parts.title(details.item, sentence(change.change_type or ""), progress, report)
    with buttons():
        steps.step_buttons(visit, change)
        if visit.may_edit and change.status in TO_BE_MADE:
            action("Amend", lambda: proposals.amendment(visit, change), icon="playlist_add")
            action("Edit", lambda: item_forms.Draft(visit, change.id).form(), icon="edit")
    controls.tabs(
        {
            "Impact": lambda: impact.draw_impact(visit, change.id),
            "Edits and progress": lambda: _overview(change),
            "Tests to run again": lambda: impact.retests(visit.ask(visit.log.impact, change.id)),
            "Before and after": lambda: _before_and_after(visit, change),
            "History": lambda: item_parts.history(visit, details.item),
        }
    )


def _overview(change: ChangeDetails) -> None:
    if change.outstanding:
        notice(lines("Before the next step:", points(change.outstanding)), "warn")
    facts(
        ("Description", change.description),
        ("Targets", id_links(change.targets, most=200)),
        ("Attached files", ", ".join(change.files)),
        ("Implemented", change.implemented_on),
    )
    left, right = st.columns(2, gap="large")
    with left:
        section("Edits")
        table(["Item", "Field", "From", "To", "State"], change.edits, _edit_cells, empty="It names no edit.", size=15)
    with right:
        section("Steps")
        table(["When (UTC)", "Step", "Who"], change.steps, _step_cells, empty="It is not assessed yet.")
        if change.assessment:
            _assessment(change.assessment)


def _edit_cells(edit: ChangeEdit) -> Sequence[object]:
    return id_link(edit.item), field_label(edit.field), *old_and_new(edit.old, edit.new), sentence(edit.state)


def _step_cells(step: ChangeStep) -> Sequence[object]:
    name = spaced(sentence(step.step), badge("Lapsed", "old") if step.lapsed else "")
    return whole(moment(step.time)), lines(name, faint(step.why)), step.who


def _assessment(assessment: ChangeAssessment) -> None:
    section("Assessment")
    comparison = assessment.comparison
    allowed = {True: "Allowed.", False: "Not allowed.", None: "Undecided."}[comparison.get("abbreviated_allowed")]

    def shift(name: str) -> str:
        before, after = (figure(comparison.get(f"{name}_{when}")) for when in ("before", "after"))
        return f"{before} before, {after} after" if before and after else ""

    facts(
        ("Significant", "Yes" if assessment.significant else "No"),
        *((field_label(name), text) for name, text in assessment.judgements.items()),
        ("Abbreviated risk assessment", " ".join([allowed, *comparison.get("reasons", ())])),
        ("Compared with", comparison.get("previous")),
        ("MTTHE (hours)", shift("mtthe")),
        ("Total risk", shift("total_risk")),
    )


def _before_and_after(visit: Visit, change: ChangeDetails) -> None:
    if change.status not in TO_BE_MADE:
        return note(f"This change is {change.status}, so a trial of it is no longer possible.")
    note("Its edits are tried on a copy of the log. Nothing is written.")
    with st.spinner("Trying it"):
        what_if.draw(visit, visit.ask(visit.log.what_if, change.id))
