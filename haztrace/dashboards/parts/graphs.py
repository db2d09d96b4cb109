"""Layered, interactive graphs, drawn by pyvis from a template that needs no internet and writes no HTML."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, NamedTuple

import streamlit as st

from haztrace.dashboards import ASSETS
from haztrace.dashboards.parts.layout import Side, lay_out
from haztrace.dashboards.parts.markup import OUTCOME_TONES, SIGNS, VERDICT_TONES, address, note
from haztrace.dashboards.parts.words import count
from haztrace.graph_schema.phrases import SAFETY_CRITICAL_MARK, kind_label, link_phrase
from haztrace.graph_schema.text import excerpt
from haztrace.queries.results import Item, Link

MOST_BOXES = 120
_COLOURS = {  # fill, border
    "bad": ("#fbe3e2", "#b3262a"),
    "warn": ("#fdf0cf", "#94640a"),
    "old": ("#ece5f9", "#6d4cb8"),
    "good": ("#dff2e5", "#2c7d50"),
    "plain": ("#ffffff", "#9aa7b5"),
}
_CARD = (164, 72)  # as the template draws it
_PITCH = {True: (200, 82), False: (112, 176)}  # between layers and within one, by whether layers run across
_WIDEST_PITCH = 300
_ROOM = (1100, 1250)
_OPTIONS = {
    "physics": {"enabled": False},
    "interaction": {"hover": True, "zoomView": False, "tooltipDelay": 150},
    "edges": {"arrows": {"to": {"enabled": True, "scaleFactor": 0.5}}},
}


class Box(NamedTuple):
    id: str
    kind: str
    title: str
    state: str = ""
    tone: str = "plain"
    remarks: Sequence[str] = ()
    critical: bool = False


def item_box(item: Item, remarks: Sequence[str] = ()) -> Box:
    if item.kind == "TestRun":
        outcome, day = str(item.fields["outcome"]), str(item.fields["date"])[:10]
        return Box(item.id, item.kind, f"Run on {day}", outcome, OUTCOME_TONES[outcome], remarks)
    tone = VERDICT_TONES.get(item.verdict or "", "plain")
    return Box(item.id, item.kind, item.title, item.verdict or "", tone, remarks, item.safety_critical)


def draw_graph(
    root: str,
    boxes_of: Callable[[Collection[str]], Iterable[Box]],
    links: Iterable[Link],
    before: Side,
    after: Side,
    *,
    across: bool = True,
    doubt: str = "is suspect",
) -> None:
    """`before` leads from the root to the left or upwards, and `after` the other way. A root named "" is not drawn."""
    between, within = _PITCH[across]
    places, left_out = lay_out(root, before, after, MOST_BOXES)
    if across:  # spare width keeps the links clear of the boxes
        layers = len({layer for item, (layer, _) in places.items() if item})
        between = min(max(between, (_ROOM[0] - _CARD[0]) // max(layers - 1, 1)), _WIDEST_PITCH)
    points: dict[str, tuple[float, float]] = {
        item: (layer * between, rank * within) if across else (rank * within, layer * between)
        for item, (layer, rank) in places.items()
        if item
    }
    drawn = [link for link in links if link.from_id in points and link.to_id in points]
    axes = zip(*points.values(), strict=True)
    width, height = (max(axis) - min(axis) + card for axis, card in zip(axes, _CARD, strict=True))
    frame = min(height * min(1, _ROOM[0] / width) + 90, _ROOM[1])
    st.iframe(_page(root, points, boxes_of(points), drawn, across), height=int(frame), alt="Graph")
    cut = f"The {MOST_BOXES} nearest are drawn, and {count(left_out, 'further item')} left out. " if left_out else ""
    dashes = f" A dashed link {doubt}." if any(link.suspect for link in drawn) else ""
    note(f"{cut}Point at a box for details, double-click to open it, drag to move.{dashes}")


def _page(
    root: str, points: dict[str, tuple[float, float]], boxes: Iterable[Box], links: list[Link], across: bool
) -> str:
    from pyvis.network import Network

    network = Network(directed=True)  # undirected, it would drop parallel links
    network.set_template_dir(str(ASSETS), "graph.html")
    network.options = _OPTIONS
    for box in boxes:
        network.add_node(box.id, x=points[box.id][0], y=points[box.id][1], root=box.id == root, **_node(box))
    smooth = {"type": "cubicBezier", "forceDirection": "horizontal" if across else "vertical", "roundness": 0.6}
    for link in links:
        network.add_edge(link.from_id, link.to_id, smooth=smooth, **_edge(link))
    return str(network.generate_html())


def side(steps: Iterable[tuple[str, str]]) -> Side:
    found = defaultdict(list)
    for near, far in dict.fromkeys(steps):
        found[near].append(far)
    return found


def _node(box: Box) -> dict[str, Any]:
    """The template draws `card` on a canvas, and writes `title` as the text of a tooltip."""
    fill, border = _COLOURS[box.tone]
    name = " ".join(filter(None, [box.id, SAFETY_CRITICAL_MARK * box.critical]))
    state = f"{SIGNS[box.tone]} {box.state}".strip() if box.state else ""
    card = {
        "name": name,
        "kind": kind_label(box.kind),
        "state": state,
        "text": "" if box.title == box.id else excerpt(box.title, 200),
    }
    return {
        "shape": "custom",
        "card": card | {"fill": fill, "border": border},
        "title": "\n".join(filter(None, [f"{card['kind']} {name}", excerpt(box.title, 600), *box.remarks])),
        "address": address("item", id=box.id),
    }


def _edge(link: Link) -> dict[str, Any]:
    words = f"{link.from_id} {link_phrase(link.type, True)} {link.to_id}"
    if link.suspect:
        return {"title": f"{words}: suspect", "dashes": True, "width": 2, "color": _COLOURS["old"][1]}
    return {"title": words, "color": "#8794a3"}
