"""A fault tree's drawing, from any gate and to any depth."""

from base64 import b64encode
from functools import partial

import streamlit as st
from markupsafe import Markup

from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.downloads import download
from haztrace.dashboards.parts.forms import buttons
from haztrace.dashboards.parts.markup import address, join, lines, link, note, show, spaced, tag
from haztrace.dashboards.parts.picking import option
from haztrace.dashboards.visit import Visit
from haztrace.queries.fault_trees.results import Tree
from haztrace.reports.drawing.svg import Drawing
from haztrace.reports.drawing.tree_nodes import tree_nodes
from haztrace.reports.drawing.tree_symbols import draw_legend
from haztrace.reports.drawing.trees import Box, draw_tree

_COLUMNS, _MOST_COLUMNS = 7, 60
_LEVELS = {str(levels): f"{levels} levels" for levels in (2, 3, 4, 6, 9)}
_PIXELS_A_POINT = 1.4


def draw(visit: Visit, tree: Tree, selected: str = "") -> None:
    """For someone who may edit, each box is a link that opens it in the side panel."""
    gates = {node.id: option(node.id, node.title) for node in tree.nodes if node.inputs or node.id == tree.top}
    with buttons():
        start = controls.choose("Draw from", "gate", gates)
        with st.container(width=140):
            levels = controls.choose("Depth", "levels", _LEVELS, default="4")
        download("Open-PSA file", "fault-tree.xml", partial(visit.log.export_mef, tree.top))
    inputs = next(len(node.inputs) for node in tree.nodes if node.id == start)
    columns = min(max(_COLUMNS, inputs), _MOST_COLUMNS)
    (diagram,) = draw_tree(tree_nodes(tree), start, columns=columns, levels=int(levels), most=1)
    picture = _image(diagram.drawing, f"Fault tree of {start}")
    if visit.may_edit:
        view = {"id": tree.top, "gate": controls.parameter("gate"), "levels": controls.parameter("levels")}
        links = [_box_link(box, address("fault-trees", event=box.id, **view), selected) for box in diagram.boxes]
        picture = tag("span", picture + join(links, ""), "boxes")
    show(tag("div", lines(picture, _image(draw_legend(diagram.symbols), "The symbols")), "picture"))
    if visit.may_edit and not selected:
        note("Click a box to edit, move or remove it, or to add an input to a gate.")
    here = {name: controls.parameter(name) for name in ("interval", "beta", "levels", "event")} | {"id": tree.top}
    if folded := [gate for gate in diagram.transfers if gate != start]:
        note(
            spaced(
                "Folded behind a triangle:",
                join((link(gate, "fault-trees", gate=gate, **here) for gate in folded), ", "),
            )
        )
    if start in diagram.transfers:
        note(f"{start} has more inputs than fit. The table under 'Allocated and verified' lists them all.")
    if start != tree.top:
        note(link("Back to the top event", "fault-trees", **here))


def _box_link(box: Box, target: str, selected: str) -> Markup:
    left, top, width, height = (round(points * _PIXELS_A_POINT) for points in box[1:])
    place = f"left: {left}px; top: {top}px; width: {width}px; height: {height}px"
    anchor = Markup('<a href="{}" style="{}" aria-label="Select {}" aria-current="{}"></a>')
    return anchor.format(target, place, box.id, str(box.id == selected).lower())


def _image(drawing: Drawing, description: str) -> Markup:
    """As an image, nothing in the SVG can run."""
    image = Markup('<img alt="{}" style="width: {}px" src="data:image/svg+xml;base64,{}">')
    return image.format(description, int(drawing.width * _PIXELS_A_POINT), b64encode(drawing.svg.encode()).decode())
