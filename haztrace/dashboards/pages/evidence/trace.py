"""One item traced: along its own chain of evidence, across other hazards and systems, or as a bow-tie."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator

import streamlit as st

from haztrace.dashboards.pages import item_parts
from haztrace.dashboards.pages.fault_trees import bow_tie
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import buttons
from haztrace.dashboards.parts.graphs import Box, draw_graph, item_box, side
from haztrace.dashboards.parts.markup import heading, named, note, show, spaced, verdict
from haztrace.dashboards.parts.messages import page_text
from haztrace.dashboards.parts.picking import options_of
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import kinds_starting
from haztrace.queries.results import Item, Trace, branches_above, branches_below

_VIEWS = {"horizontal": "Horizontal", "vertical": "Vertical", "all": "Everything", "bow-tie": "Bow-tie"}
_EXPLAINED = {
    "horizontal": "Down to the test evidence. Sub-hazards are not opened; functions, installed units and fault trees "
    "are left out.",
    "vertical": "The hazards, systems and accidents above and below it. Mitigations and evidence are left out.",
    "all": "Everything that this item depends on, and everything that depends on it.",
}
_EVIDENCE = (kinds_starting("evidence") | {"TestRun"}) - {"Function", "System", "ConfigItem"}
_SETTING = ("Hazard", "Accident", "Function", "System")
_GAPS_IN_A_TOOLTIP = 4


def draw(visit: Visit) -> None:
    heading("Trace", "Is it really controlled? Follow an item down to its evidence, and up to what depends on it.")
    options = options_of(visit, "Hazard") | options_of(visit)
    if not options:
        return note("There is nothing to trace yet.")
    with buttons():
        chosen = controls.choose_item("Item", "id", options)
        view = controls.switch("View", "view", _VIEWS)
    trace = visit.ask(visit.log.trace, chosen)
    show(spaced(verdict(trace.verdict), named(trace.items[0])))
    with st.container(gap="xsmall"):
        if view != "bow-tie":
            note(_EXPLAINED[view])
            _graph(visit, trace, view)
        elif trace.items[0].kind == "Hazard":
            bow_tie.draw(visit, trace.id)
        else:
            note("A bow-tie is drawn around a hazard. Choose one.")
    item_parts.gaps(trace.reasons)


def _graph(visit: Visit, trace: Trace, view: str) -> None:
    items = {item.id: item for item in trace.items}
    root = items[trace.id]
    gaps = defaultdict(list)
    for gap in trace.reasons:
        gaps[gap.item].append(page_text(gap.message))
    below, above = _rules(view, root)
    down = side(
        (near, far)
        for near, steps in branches_below(trace).items()
        for _, far in steps
        if below(items[near], items[far])
    )
    up = side((near, far) for near, steps in branches_above(trace).items() for _, far in steps if above(items[far]))

    def boxes(ids: Collection[str]) -> Iterator[Box]:
        """A trace judges only what lies below its item."""
        judged = visit.items(item for item in ids if KINDS[items[item].kind].has_verdict and not items[item].verdict)
        return (item_box(judged.get(item, items[item]), gaps[item][:_GAPS_IN_A_TOOLTIP]) for item in ids)

    draw_graph(root.id, boxes, trace.links, up, down, across=view != "vertical")


def _rules(view: str, root: Item) -> tuple[Callable[[Item, Item], bool], Callable[[Item], bool]]:
    """Which steps down and which items above a view draws."""
    is_hazard = root.kind == "Hazard"
    if view == "vertical":
        return lambda _, far: far.kind in _SETTING, lambda far: far.kind in _SETTING or not is_hazard
    if view == "horizontal" and root.kind in _EVIDENCE:
        return (
            lambda near, far: far.kind in _EVIDENCE and (near is root or near.kind not in ("Hazard", "Component")),
            lambda far: far.kind in _EVIDENCE and not is_hazard,
        )
    return lambda _near, _far: True, lambda _: True
