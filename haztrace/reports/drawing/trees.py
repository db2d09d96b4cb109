"""Fault trees drawn with the standard symbols."""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from haztrace.reports.drawing import svg, tree_symbols
from haztrace.reports.drawing.svg import Drawing
from haztrace.reports.drawing.tree_pages import Pages, Place, Room, TreeNode, paginate, place_in_columns
from haztrace.reports.drawing.tree_symbols import draw_symbol

__all__ = ["Diagram", "TreeNode", "draw_tree"]

_BOX, _GAP, _MARGIN, _PADDING = 104, 8, 6, 4
_FONT, _LINE = 8, 9.5
_STEM, _DROP = 5, 14  # from a box to its symbol, and from there to the next level
_TITLE_LINES = 4
_SIDE = 26  # the room for the triangle that a transfer leads to


class Box(NamedTuple):
    """Where a gate or an event is drawn, in points from the top left corner."""

    id: str
    left: float
    top: float
    width: float
    height: float


class Diagram(NamedTuple):
    number: int  # from 1; transfers cite it
    top: str
    drawing: Drawing
    boxes: list[Box]
    symbols: set[str]
    transfers: list[str]  # the gates that it leaves undeveloped


class _Line(NamedTuple):
    words: str
    colour: str = svg.INK
    weight: str = "normal"


def draw_tree(
    nodes: Iterable[TreeNode], top: str, *, columns: int = 7, levels: int = 4, most: int | None = None
) -> list[Diagram]:
    """The first `most` diagrams, each of at most `columns` by `levels` boxes. The defaults suit A4 landscape."""
    pages = paginate({node.id: node for node in nodes}, (top, 0), Room(max(columns, 2), max(levels, 2)), most)
    targets = {place.key for places in pages.diagrams for place in places if place.is_transfer}
    return [
        Diagram(
            number,
            places[0].node.id,
            *_draw(places, pages, targets),
            {"transfer" if place.is_transfer else place.node.symbol for place in places},
            list(dict.fromkeys(place.node.id for place in places if place.is_transfer)),
        )
        for number, places in enumerate(pages.diagrams, start=1)
    ]


def _draw(places: list[Place], pages: Pages, targets: set[tuple[str, int]]) -> tuple[Drawing, list[Box]]:
    lines = {id(place): _lines(place) for place in places}
    heights = [0.0] * (places[-1].level + 1)
    for place in places:
        heights[place.level] = max(heights[place.level], len(lines[id(place)]) * _LINE + 2 * _PADDING)
    tops = list(accumulate((height + _STEM + tree_symbols.HEIGHT + _DROP for height in heights), initial=_MARGIN))
    width = place_in_columns(places) * (_BOX + _GAP) - _GAP + 2 * _MARGIN
    parts: list[str] = []
    boxes = []
    for place in places:
        x, y = _centre(place), tops[place.level]
        foot = y + heights[place.level]
        parts.append(_connectors(x, foot, [_centre(other) for other in place.below], tops[place.level + 1]))
        parts.append(_box(place.node, lines[id(place)], x, y, heights[place.level]))
        boxes.append(Box(place.node.id, x - _BOX / 2, y, _BOX, heights[place.level]))
        parts += _symbols(place, x, foot + _STEM, str(pages.developed_in.get(place.key, "+")), place.key in targets)
    return svg.drawing(width, tops[-1] - _DROP + _MARGIN, f"Fault tree of {places[0].node.id}", parts), boxes


def _lines(place: Place) -> list[_Line]:
    node, width = place.node, _BOX - 2 * _PADDING
    title, notes = node.title if node.title != node.id else "", node.notes
    if place.first_input:
        title, notes = f"continued, from input {place.first_input + 1} of {len(node.inputs)}", ()
    colour = svg.RED if node.flagged else svg.BLUE
    return [
        *(_Line(line, weight="bold") for line in svg.fitted(node.id, width * 0.92, _FONT, 2)),
        *(_Line(line) for line in svg.fitted(title, width, _FONT, _TITLE_LINES)),
        *(_Line(line, colour) for note in notes for line in svg.fitted(note, width, _FONT, 2)),
    ]


def _centre(place: Place) -> float:
    return place.column * (_BOX + _GAP) - _GAP / 2 + _MARGIN


def _connectors(x: float, foot: float, inputs: list[float], next_top: float) -> str:
    if not inputs:
        return svg.path(f"M{x:g} {foot:g}v{_STEM}")
    rail = next_top - _DROP / 2
    drops = "".join(f"M{centre:g} {rail:g}V{next_top:g}" for centre in inputs)
    return svg.path(f"M{x:g} {foot:g}V{rail:g}M{inputs[0]:g} {rail:g}H{inputs[-1]:g}{drops}")


def _box(node: TreeNode, lines: list[_Line], x: float, y: float, height: float) -> str:
    fill, stroke, weight = (svg.PALE_RED, svg.RED, 1.6) if node.flagged else (svg.PAPER, svg.INK, 0.8)
    frame = svg.path(f"M{x - _BOX / 2:g} {y:g}h{_BOX}v{height:g}h-{_BOX}Z", fill, stroke, weight)
    first = y + (height - len(lines) * _LINE) / 2 + _FONT - 0.5
    words = "".join(
        svg.text(x, first + at * _LINE, line.words, _FONT, fill=line.colour, font_weight=line.weight)
        for at, line in enumerate(lines)
    )
    return svg.element("g", svg.tooltip("\n".join([node.id, node.title, *node.notes])) + frame + words)


def _symbols(place: Place, x: float, y: float, diagram: str, is_target: bool) -> Iterator[str]:
    node = place.node
    if place.is_transfer:
        yield draw_symbol("transfer", x, y, diagram)
        return
    is_vote = node.symbol == "atleast"
    yield draw_symbol(node.symbol, x, y, f"{node.k}/{len(node.inputs)}" if is_vote else "")
    if node.inputs and not is_vote:
        yield svg.text(x + 16, y + 16, tree_symbols.symbol_name(node.symbol), 7, "start", fill=svg.GREY)
    if is_target:
        yield svg.path(f"M{x:g} {y - _STEM / 2:g}h-{_SIDE + 6}v{_STEM}")
        yield draw_symbol("transfer", x - _SIDE - 6, y + _STEM / 2, diagram, 0.8)
