"""The items of any kind, and searching across them all."""

from collections.abc import Sequence

import streamlit as st

from haztrace.dashboards.pages import item_forms
from haztrace.dashboards.pages.item_parts import state_of
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import action, buttons
from haztrace.dashboards.parts.markup import critical, faint, heading, id_link, show, spaced
from haztrace.dashboards.parts.tables import grid, paged
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.phrases import field_label, kind_label, plural
from haztrace.graph_schema.text import excerpt
from haztrace.reports.document import exact

_FIELDS_SHOWN = 4


def draw(visit: Visit) -> None:
    heading("All items", "Requirements, tests, equipment and everything else that the hazards depend on.")
    kinds = [kind for kind in KINDS if not KINDS[kind].managed]
    options = {kind: f"{plural(kind_label(kind))} ({visit.counts.get(kind, 0):,})" for kind in kinds}
    with buttons():
        kind = controls.choose("Kind", "kind", options, default="Requirement")
        text = controls.text_box("Search", "q", "Words in any field")
        retired = controls.switch("Show", "show", {"live": "In use", "retired": "Retired"}) == "retired"
        if visit.may_edit and not KINDS[kind].entered_elsewhere:
            noun = kind_label(kind).lower()
            action(f"New {noun}", lambda: item_forms.new_item(visit, kind), icon="add", primary=True, key="new")
    ids, empty = visit.matching(kind, text, retired), "Nothing matches." if text else "There are none."
    paged(kind, ids, lambda page: _of_one_kind(visit, kind, page), empty=empty)


def search(visit: Visit) -> None:
    text = controls.parameter("q")
    heading("Search")
    with st.spinner("Searching"):
        found = {kind: visit.matching(kind, text) for kind in visit.counts if text and not KINDS[kind].managed}
    with buttons():
        controls.text_box("Words in any field", "q")
        kinds = {kind: f"{kind_label(kind)} ({len(ids):,})" for kind, ids in found.items() if ids}
        only = controls.filter_by("Kind", "kind", kinds)
    ids = [item for kind in kinds if only in ("", kind) for item in found[kind]]
    empty = "No item contains all of these words. Retired items are not searched." if text else "Type what to look for."
    paged("search", ids, lambda page: _of_any_kind(visit, page), empty=empty)


def _of_one_kind(visit: Visit, kind: str, ids: Sequence[str]) -> None:
    items = visit.items(ids).values()
    filled = [name for name in KINDS[kind].fields if any(name in item.fields for item in items)]
    names = [name for name in filled if name not in ("comment", "outcome")][:_FIELDS_SHOWN]
    judged = KINDS[kind].has_verdict or kind == "TestRun"
    headings = ["Id", "Title", *(field_label(name, kind) for name in names)]
    if judged:
        headings.append("Evidence")
    rows = []
    for item in items:
        row: list[object] = [id_link(item.id), spaced(critical(item.safety_critical), excerpt(item.title, 300))]
        row += [excerpt(exact(item.fields.get(name)), 120) for name in names]
        if judged:
            row.append(state_of(item))
        rows.append(row)
    show(grid(headings, rows))


def _of_any_kind(visit: Visit, ids: Sequence[str]) -> None:
    rows = (
        (
            id_link(item.id),
            faint(kind_label(item.kind)),
            spaced(critical(item.safety_critical), item.title),
            state_of(item),
        )
        for item in map(visit.items(ids).__getitem__, ids)
    )
    show(grid(["Id", "Kind", "Title", "Evidence"], rows))
