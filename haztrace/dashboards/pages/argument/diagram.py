"""The argument's drawing, in which a click selects, opens or folds an element."""

from base64 import b64encode

import streamlit as st
from markupsafe import Markup

from haztrace.dashboards import asset
from haztrace.dashboards.pages.argument import panel
from haztrace.dashboards.pages.argument.view import View, elements_above
from haztrace.dashboards.parts.forms import buttons
from haztrace.dashboards.parts.markup import join, note, notice, show, spaced, strong, tag
from haztrace.dashboards.visit import Visit
from haztrace.errors import InputError
from haztrace.queries.argument.results import Argument
from haztrace.reports.argument.diagrams import ArgumentDrawer, GsnDiagram, Spot
from haztrace.reports.drawing.gsn_symbols import draw_key
from haztrace.reports.drawing.svg import Drawing
from haztrace.reports.drawing.tree_pages import Room
from haztrace.reports.drawing.trees import Box

_COLUMNS, _LEVELS = 7, 7
_LEVELS_OF_THE_OVERVIEW = 3
_PIXELS_A_POINT = (1.15, 1.5)  # it shrinks to fit, but no further than can be read
_MOST_ABOVE = 8


def draw(visit: Visit, view: View, argument: Argument, drawer: ArgumentDrawer) -> None:
    """With the selected element in a panel beside it."""
    top = _top(view, argument)
    levels = _LEVELS_OF_THE_OVERVIEW if top == argument.top.id else _LEVELS
    room = Room(_COLUMNS, levels, opened=view.open, folded=view.fold)
    diagram = drawer.view((top, view.start), room)
    selected = argument.by_id().get(view.selected)
    if top != argument.top.id or view.start:
        _way_down(view, argument, diagram)
    if selected:
        picture, side = st.columns([5, 2])
        with picture:
            _picture(view, diagram)
        with side, st.container(border=True, key="argument-panel", gap="xsmall"):
            panel.draw(visit, view, argument, selected)
    else:
        _picture(view, diagram)
    with buttons():
        note("Click an element for its reasons, or to add to it. The small buttons open and fold a branch.")
        svg = drawer.view((top, view.start), room, is_interactive=False).drawing.svg
        st.download_button("This drawing as SVG", svg, "argument.svg", icon=":material/download:", on_click="ignore")
    show(tag("div", _image(draw_key()), "argument-key"))
    with st.container(key="argument-script"):
        st.components.v2.component("argument", js=asset("argument.js"))(data={"view": view.address})


def _top(view: View, argument: Argument) -> str:
    """The address may name an element, or the item that one is about."""
    if not view.claim:
        return argument.top.id
    try:
        return argument.beneath(view.claim).top.id
    except InputError:
        notice(f"This argument has no claim about {view.claim}, so it is drawn from the top.", "warn")
        return argument.top.id


def _way_down(view: View, argument: Argument, diagram: GsnDiagram) -> None:
    top, start = diagram.top
    above = elements_above(argument, top)
    steps: list[object] = [view.drawn_from(element).link(element) for element in above[-_MOST_ABOVE:]]
    steps.append(view.drawn_from(top).link(top) if start else strong(top))
    way = join(steps, " \u203a ")
    if argument.top.id not in (top, *above[-_MOST_ABOVE:]):
        way = spaced(view.drawn_from("").link("Back to the top claim"), "\u00b7", way)
    if start:
        earlier = view.drawn_from(top, max(0, start - _COLUMNS + 1)).link("Earlier ones")
        way = spaced(way, f"\u00b7 from element {start + 1:,} beneath it \u00b7", earlier)
    note(way)


def _picture(view: View, diagram: GsnDiagram) -> None:
    drawing = diagram.drawing
    developed = {spot.place.key for spot in diagram.spots if spot.place.is_developed}
    links = []
    for spot in diagram.spots:
        links += _links(view, spot, drawing, spot.place.key in developed)
    least, most = (round(drawing.width * pixels) for pixels in _PIXELS_A_POINT)
    frame = Markup('<div class="hz-boxes" style="width: clamp({}px, 100%, {}px)">{}</div>')
    show(tag("div", frame.format(least, most, _image(drawing) + join(links, "")), "picture argument"))


def _links(view: View, spot: Spot, drawing: Drawing, is_drawn: bool) -> list[Markup]:
    """One over the element, and one over its handle."""
    place = spot.place
    element = place.node.id
    if place.first_input and place.above:
        further = view.drawn_from(element, place.first_input)
        boxes = [box for box in (spot.box, spot.handle) if box]
        return [_link(box, drawing, further, f"Show more beneath {element}") for box in boxes]
    own = _link(spot.box, drawing, view.selecting(element), f"Select {element}", element == view.selected)
    if spot.handle is None:
        return [own]
    if is_drawn and not place.is_developed:
        return [own, _link(spot.handle, drawing, view.drawn_from(element), f"Draw from {element}")]
    label = f"{'Fold' if place.is_developed else 'Open'} {element}"
    target = view.toggling(element, place.is_developed)
    return [own, _link(spot.handle, drawing, target, label, element == view.at)]


def _link(box: Box, drawing: Drawing, target: View, label: str, is_current: bool = False) -> Markup:
    across = f"left: {box.left / drawing.width:.3%}; width: {box.width / drawing.width:.3%}"
    down = f"top: {box.top / drawing.height:.3%}; height: {box.height / drawing.height:.3%}"
    anchor = Markup('<a href="{0}" style="{1}; {2}" aria-label="{3}" title="{3}" aria-current="{4}"></a>')
    return anchor.format(target.address, across, down, label, str(is_current).lower())


def _image(drawing: Drawing) -> Markup:
    """As an image, nothing in the SVG can run."""
    image = Markup('<img alt="{}" style="aspect-ratio: {} / {}" src="data:image/svg+xml;base64,{}">')
    return image.format(drawing.label, drawing.width, drawing.height, b64encode(drawing.svg.encode()).decode())
