"""The hazard log as a list: search, filter, export."""

from collections.abc import Sequence

import streamlit as st
from markupsafe import Markup

from haztrace.analysis.hazards.life_cycle import STATUSES
from haztrace.analysis.hazards.people import is_assigned
from haztrace.analysis.rules import WORST_FIRST
from haztrace.dashboards.pages import item_forms
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.downloads import download
from haztrace.dashboards.parts.forms import action, buttons
from haztrace.dashboards.parts.markup import badge, critical, faint, heading, id_link, link, note, show, spaced, verdict
from haztrace.dashboards.parts.risk import cell_of, hazard_risk
from haztrace.dashboards.parts.tables import grid, paged
from haztrace.dashboards.parts.words import count, sentence, worded
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.matrices import RANK_FIELDS
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt
from haztrace.queries.results import Item

_STATUSES = {"unresolved": "Not closed", "review": "Needs review"} | worded(STATUSES)
_UNASSESSED = "none"


def draw(visit: Visit) -> None:
    with buttons():
        heading("Hazard log")
        exports = st.popover("Export", icon=":material/download:")
        if visit.may_edit:
            action("New hazard", lambda: item_forms.new_item(visit, "Hazard"), icon="add", primary=True)
    hazards, total = _filtered(visit), visit.counts.get("Hazard", 0)
    ids = [hazard.id for hazard in hazards]
    if len(ids) < total:
        note(spaced(f"{len(ids):,} of {count(total, 'hazard')}{_cell_words()}.", link("Show all", "hazards")))
    empty = "No hazard matches." if total else spaced("There is no hazard yet.", link("Import a worksheet", "import"))
    paged("hazards", ids, lambda page: _rows(visit, page), empty=empty)
    with exports:
        _exports(visit, ids if len(ids) < total else [], bool(ids))


def status_of(hazard: Item) -> Markup:
    review = badge("Needs review", "old") if hazard.needs_review else ""
    return spaced(badge("Closed", "good") if hazard.status == "closed" else sentence(hazard.status or ""), review)


def _filtered(visit: Visit) -> list[Item]:
    classes = {name: name for name in visit.matrix.classes} | {_UNASSESSED: "Not assessed"}
    with buttons():
        text = controls.text_box("Search", "q", "Words in any field")
        status = controls.filter_by("Status", "status", _STATUSES)
        evidence = controls.filter_by("Evidence", "verdict", worded(WORST_FIRST))
        initial = controls.filter_by("Initial risk", "initial", classes)
        residual = controls.filter_by("Residual risk", "residual", classes)
        only = controls.filter_by("Only", "only", {"critical": "Safety-critical", "mine": "Assigned to me"})
    # Judging every hazard is slow in a large log, so it is done only when a filter needs it.
    hazards = visit.ask(visit.log.list, "Hazard") if status or evidence else visit.ask(visit.browser.unjudged, "Hazard")
    found, stage, cell = set(visit.matching("Hazard", text)), controls.parameter("stage"), controls.parameter("cell")

    def matches(hazard: Item) -> bool:
        return (
            hazard.id in found
            and (not status or _has_status(hazard, status))
            and evidence in ("", hazard.verdict)
            and initial in ("", hazard.initial_risk or _UNASSESSED)
            and residual in ("", hazard.residual_risk or _UNASSESSED)
            and (only != "critical" or visit.matrix.is_safety_critical(hazard.fields))
            and (only != "mine" or is_assigned(visit.name, Node(hazard.id, hazard.kind, dict(hazard.fields))))
            and (stage not in RANK_FIELDS or "{} {}".format(*cell_of(hazard, stage)) == cell)
        )

    return list(filter(matches, hazards))


def _has_status(hazard: Item, status: str) -> bool:
    if status == "review":
        return bool(hazard.needs_review)
    return hazard.status != "closed" if status == "unresolved" else hazard.status == status


def _cell_words() -> str:
    stage = controls.parameter("stage")
    return f", in cell {controls.parameter('cell')} of the {stage} matrix" if stage in RANK_FIELDS else ""


def _rows(visit: Visit, ids: Sequence[str]) -> None:
    rows = (
        (
            id_link(hazard.id),
            critical(hazard.safety_critical),
            excerpt(hazard.title, 300),
            hazard_risk(visit.matrix, hazard, "initial"),
            hazard_risk(visit.matrix, hazard, "residual"),
            link(verdict(hazard.verdict), "trace", id=hazard.id),
            status_of(hazard),
            hazard.fields.get("assignee") or faint("Nobody"),
        )
        for hazard in visit.items(ids).values()
    )
    show(grid(["Id", "", "Hazard", "Initial risk", "Residual risk", "Evidence", "Status", "Assignee"], rows))


def _exports(visit: Visit, chosen: Sequence[str], any_shown: bool) -> None:
    if any_shown:
        download(
            "These hazards, for Excel", "hazard-log.xlsx", lambda path: visit.log.report("hazard-log", path, *chosen)
        )
        download("These hazards, as PDF", "hazard-log.pdf", lambda path: visit.log.report("hazard-log", path, *chosen))
    download("The whole log, to edit in Excel and import again", "log.xlsx", visit.log.export)
