"""The worksheet: the log as a grid to type in."""

import json
from functools import partial

import streamlit as st

from haztrace.analysis.hazards.people import identity
from haztrace.dashboards import asset
from haztrace.dashboards.pages.worksheet import requests
from haztrace.dashboards.pages.worksheet.grid_data import sheet_json
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.markup import heading
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.kinds import KINDS
from haztrace.log.worksheets import Worksheets
from haztrace.workflow.worksheet.layouts import layouts

_GRID = "worksheet grid"


def draw(visit: Visit) -> None:
    """The heading, the choice of layout, and the grid."""
    titles = {}
    for name, layout in layouts().items():
        titles[name] = f"List of {layout.title.lower()}" if name in KINDS else layout.title
    with st.container(horizontal=True, vertical_alignment="center"):
        heading("Worksheet")
        with st.container(width=300, key="worksheet-layout"):
            name = controls.choose("Layout", "layout", titles)
    layout = layouts()[name]
    worksheets = Worksheets(visit.log)
    owner = f"haztrace {visit.ask(worksheets.log_identity)} {identity(visit.name)}"
    settings = {"draftName": f"{owner} draft {layout.rows}", "viewName": f"{owner} {name}", "mayEdit": visit.may_edit}

    def sheet() -> str:
        return sheet_json(layout, worksheets.contents(name), visit.matrix)

    def answer(draft_name: str) -> None:
        request = st.session_state[_GRID].get("request")
        if request:
            requests.answer(visit, layout, draft_name, request)

    draft_name = str(settings["draftName"])
    data = {
        "settings": json.dumps(settings),
        "sheet": visit.site.answers.get((_GRID, name), sheet),
        "reply": json.dumps(st.session_state.get(requests.REPLY)),
        "lastSaved": visit.site.saved_drafts.get(draft_name, ""),
    }
    grid = st.components.v2.component("worksheet", js=asset("worksheet/component.js"), isolate_styles=False)
    grid(key=_GRID, data=data, on_request_change=partial(answer, draft_name))
