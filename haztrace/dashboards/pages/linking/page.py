"""Linking: a walk through the items that lack a link, with suggestions beside each."""

import json
from functools import partial

import streamlit as st

from haztrace.analysis.hazards.people import identity
from haztrace.dashboards import asset
from haztrace.dashboards.pages.linking import requests
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.markup import heading, note
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.phrases import field_label, kind_label, link_phrase, plural
from haztrace.graph_schema.text import excerpt
from haztrace.log.linking import Linking
from haztrace.log.worksheets import Worksheets
from haztrace.queries.linking.suggesting import kind_pairs
from haztrace.queries.linking.workbench import Task

_BENCH = "linking bench"
# The other types are made by imports, or on pages of their own.
_TYPES = (
    *("MITIGATES", "IMPLEMENTS", "VERIFIES", "REFINES", "CAUSES", "SATISFIES", "LEADS_TO", "ARISES_IN"),
    *("PERFORMS", "FAILS_AS", "PART_OF", "INSTANCE_OF", "GUARDS", "PREVENTS", "SUPPORTS"),
)
_SHOWN = {"lacking": "Items that lack this link", "all": "All items"}


def draw(visit: Visit) -> None:
    """The heading, the choice of what to link, and the workbench."""
    heading("Linking")
    choices = _choices(visit)
    if not choices:
        note("There is nothing to link yet. Import some items, or enter them in the worksheet.")
        return
    columns = st.columns([3, 2, 2, 2])
    with columns[0]:
        kind, end, link_type = controls.choose("Link to make", "link", choices).split(".")
    at_start = end == "from"
    others = tuple(other for own, other in kind_pairs(LINK_TYPES[link_type], at_start) if own == kind)
    with columns[1]:
        shown = controls.choose("Walk through", "show", _SHOWN)
    with columns[2]:
        items = controls.filter_by("Only items with", "items", _groups(visit, (kind,)))
    with columns[3]:
        candidates = controls.filter_by("Only candidates with", "candidates", _groups(visit, others))
    settings = {
        "task": Task(link_type, at_start, kind, items, candidates, shown == "all")._asdict(),
        "phrase": link_phrase(link_type, at_start),
        "newKinds": [(other, kind_label(other)) for other in others if not KINDS[other].entered_elsewhere],
        "mayEdit": visit.may_edit,
    }
    data = {
        "owner": f"haztrace {visit.ask(Worksheets(visit.log).log_identity)} {identity(visit.name)} links",
        "settings": json.dumps(settings),
        "reply": json.dumps(st.session_state.get(requests.REPLY)),
    }
    bench = st.components.v2.component("linking", js=asset("linking/component.js"), isolate_styles=False)
    bench(key=_BENCH, data=data, on_request_change=partial(_answer, visit))


def _answer(visit: Visit) -> None:
    request = st.session_state[_BENCH].get("request")
    if request:
        requests.answer(Linking(visit.log), json.loads(request))


def _choices(visit: Visit) -> dict[str, str]:
    """Such as "Hazard.to.MITIGATES", for each kind that the log has."""
    choices = {}
    for name in _TYPES:
        for at_start in (False, True):
            for kind, _ in kind_pairs(LINK_TYPES[name], at_start):
                if kind in visit.counts:
                    choice = f"{kind}.{'from' if at_start else 'to'}.{name}"
                    choices[choice] = f"{plural(kind_label(kind))}: {link_phrase(name, at_start)} \u2026"
    return choices


def _groups(visit: Visit, kinds: tuple[str, ...]) -> dict[str, str]:
    groups = visit.ask(Linking(visit.log).groups, kinds)
    return {f"{name}={value}": f"{field_label(name)}: {excerpt(value, 60)}" for name, value in groups}
