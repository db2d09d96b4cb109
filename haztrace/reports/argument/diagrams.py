"""The argument drawn in Goal Structuring Notation: one view for the page, or many diagrams for a report."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from haztrace.analysis.argument.states import WORST_FIRST
from haztrace.graph_schema.areas.argument import CONTEXT_TYPES, GOAL, MODULE, STRATEGY
from haztrace.queries.argument.results import Argument, ArgumentElement
from haztrace.reports.argument.wording import STATE_TONES, state_in_words, tally, text_of
from haztrace.reports.drawing import gsn_symbols, svg
from haztrace.reports.drawing.gsn_symbols import MORE, WIDTH, Fitted, Symbol
from haztrace.reports.drawing.svg import Drawing
from haztrace.reports.drawing.tree_pages import Key, Pages, Place, Room, TreeNode, paginate, place_in_columns
from haztrace.reports.drawing.trees import Box
from haztrace.reports.formats.style import TONES

UPRIGHT_PAGE = Room(columns=5, levels=7, is_packed=True)
_GAP, _MARGIN, _DROP = 12, 6, 32  # points: between columns, around the drawing, and between levels
_HANDLE, _HANDLE_FONT = 11, 7
# By relation: how far its line starts from the middle of the element, and how far above the next level it turns.
_ROUTES = {"support": (0, 12), "challenge": (-16, 17), "context": (16, 17)}


class Spot(NamedTuple):
    """Where an element is drawn, and the handle beneath it that opens or folds it."""

    place: Place
    box: Box
    handle: Box | None


class GsnDiagram(NamedTuple):
    """One drawing of a part of the argument."""

    number: int  # from 1; other diagrams cite it
    top: Key
    drawing: Drawing
    spots: list[Spot]


class ArgumentDrawer:
    """Draws parts of one argument. The worst elements come first, and an element is developed only once."""

    def __init__(self, argument: Argument) -> None:
        self._elements = argument.by_id()
        self._nodes = {element.id: self._node(element) for element in argument}

    def pages(self, top: str, most: int, tabled: Collection[str] = ()) -> tuple[list[GsnDiagram], int]:
        """The first `most` diagrams for an upright page, and the number of branches that they leave undrawn.

        What lies beneath the `tabled` elements is left to a table.
        """
        ends = {item: replace(self._nodes[item], inputs=(), beside=()) for item in tabled}
        pages = paginate(self._nodes | ends, (top, 0), UPRIGHT_PAGE, most)
        diagrams = []
        undrawn: set[Key] = set()
        for number, places in enumerate(pages.diagrams, start=1):
            labels = {id(place): _reference(place, number, pages) for place in places if place.is_transfer}
            labels |= {id(place): "see the table" for place in places if place.node.id in ends}
            diagrams.append(self._draw(number, places, labels))
            undrawn.update(place.key for place in places if place.is_transfer and place.key not in pages.developed_in)
        return diagrams, len(undrawn)

    def view(self, top: Key, room: Room, *, is_interactive: bool = True) -> GsnDiagram:
        """One diagram. A strategy opens with its goal, since it says little by itself."""
        item, first_input = top
        first_input = first_input if 0 <= first_input < len(self._nodes[item].inputs) else 0
        opened = {item, *room.opened} & self._nodes.keys()
        for goal in list(opened):
            opened.update(one for one in self._nodes[goal].inputs[: room.columns] if self._is_strategy(one, goal))
        opened -= set(room.folded)
        pages = paginate(self._nodes, (item, first_input), replace(room, is_packed=True, opened=opened), 1)
        (places,) = pages.diagrams
        labels = {}
        for place in places[1:]:
            if place.is_transfer and place.key in pages.developed_in:
                labels[id(place)] = "drawn elsewhere"
            elif place.is_transfer:
                labels[id(place)] = "+ open" if is_interactive else "not drawn"
            elif place.is_developed and is_interactive:
                labels[id(place)] = "\u2212"
        return self._draw(1, places, labels)

    def _is_strategy(self, item: str, above: str) -> bool:
        element = self._elements[item]
        return element.type == STRATEGY and element.module == self._elements[above].module

    def _node(self, element: ArgumentElement) -> TreeNode:
        """Two contexts stand beside an element. Any others hang beneath it, and so do those that are challenged."""
        contexts = sorted(element.in_context_of, key=self._rank)
        beside = [item for item in contexts if not self._elements[item].children][:2]
        below = [*element.challenged_by, *element.supported_by, *(item for item in contexts if item not in beside)]
        inputs = sorted(dict.fromkeys(below), key=self._rank)
        return TreeNode(element.id, inputs=inputs, beside=beside, group=element.module, rank=self._rank(element.id))

    def _rank(self, item: str) -> int:
        return WORST_FIRST.index(self._elements[item].state)

    def _symbol(self, place: Place) -> Symbol:
        element = self._elements[place.node.id]
        if place.first_input and place.above:
            rest = [self._elements[item] for item in place.node.inputs[place.first_input :]]
            return Symbol(MORE, f"and {len(rest):,} more", tally(rest), colours=(svg.GREY, svg.PAPER))
        state = state_in_words(element)
        symbol = Symbol(element.type, element.id, text_of(element) if element.text != element.id else "", state)
        if state:
            is_crossed = element.state == ("supported" if element.challenges else "defeated")
            symbol = symbol._replace(colours=TONES[STATE_TONES[element.state]], is_crossed=is_crossed)
        if place.is_away and place.is_transfer and element.generated and element.item == element.module:
            return symbol._replace(shape=MODULE)
        if place.is_away:
            return symbol._replace(module=element.module or "main module")
        return symbol

    def _draw(self, number: int, places: list[Place], labels: dict[int, str]) -> GsnDiagram:
        columns = place_in_columns(places, is_packed=True)
        everything = [*places, *(other for place in places for other in place.beside)]
        fitted = {id(place): gsn_symbols.fit(self._symbol(place)) for place in everything}
        heights = [0.0] * (places[-1].level + 1)
        for place in everything:
            heights[place.level] = max(heights[place.level], fitted[id(place)].height)
        tops = list(accumulate((height + _DROP for height in heights), initial=_MARGIN))
        boxes = _boxes(places, fitted, tops)
        parts: list[str] = []
        for place in places:
            parts += self._arrows(place, boxes, tops[place.level + 1])
        spots = []
        for place in everything:
            box = boxes[id(place)]
            parts.append(gsn_symbols.draw_symbol(fitted[id(place)], _middle(box), box.top))
            label = labels.get(id(place), "")
            is_bare = self._is_bare(place)
            if is_bare:
                parts.append(gsn_symbols.diamond(_middle(box), box.top + box.height))
            handle = _handle(box, label, is_bare) if label else None
            if handle:
                parts.append(_draw_handle(handle, label))
            spots.append(Spot(place, box, handle))
        width = columns * (WIDTH + _GAP) - _GAP + 2 * _MARGIN
        height = tops[-1] - _DROP + _HANDLE + 2 * _MARGIN
        drawing = svg.drawing(width, height, f"The argument from {places[0].node.id}", parts)
        return GsnDiagram(number, places[0].key, drawing, spots)

    def _is_bare(self, place: Place) -> bool:
        element = self._elements[place.node.id]
        is_unsupported = element.type in (GOAL, STRATEGY) and not element.supported_by and not element.challenges
        return is_unsupported and element.state != "supported" and not (place.first_input and place.above)

    def _arrows(self, place: Place, boxes: dict[int, Box], next_top: float) -> Iterator[str]:
        box = boxes[id(place)]
        foot = box.top + box.height
        for other in place.below:
            relation = self._relation(place, other)
            shift, rise = _ROUTES[relation]
            start = _middle(box) + shift
            end = boxes[id(other)]
            x = _middle(end)
            yield gsn_symbols.line(f"M{start:g} {foot - 3:g}V{next_top - rise:g}H{x:g}V{end.top + 6:g}", relation)
            if relation == "challenge":
                yield gsn_symbols.arrowhead(start, foot, 180, relation)
            else:
                yield gsn_symbols.arrowhead(x, end.top, 0, relation)
        for other in place.beside:
            end = boxes[id(other)]
            y = end.top + end.height / 2
            x, degrees = (end.left, -90) if end.left > box.left else (end.left + end.width, 90)
            yield gsn_symbols.line(f"M{_middle(box):g} {y:g}H{x:g}", "context")
            yield gsn_symbols.arrowhead(x, y, degrees, "context")

    def _relation(self, place: Place, other: Place) -> str:
        """That of the elements which do not fit is that of the first of them."""
        item = other.node.inputs[other.first_input] if other.first_input else other.node.id
        if place.node.id in self._elements[item].challenges:
            return "challenge"
        return "context" if self._elements[item].type in CONTEXT_TYPES else "support"


def _boxes(places: list[Place], fitted: dict[int, Fitted], tops: list[float]) -> dict[int, Box]:
    """An element and its contexts share a middle line."""
    boxes = {}
    for place in places:
        tallest = max(fitted[id(one)].height for one in (place, *place.beside))
        for one in (place, *place.beside):
            height = fitted[id(one)].height
            left = (one.column - 0.5) * (WIDTH + _GAP) + _MARGIN
            boxes[id(one)] = Box(one.node.id, left, tops[place.level] + (tallest - height) / 2, WIDTH, height)
    return boxes


def _middle(box: Box) -> float:
    return box.left + box.width / 2


def _reference(place: Place, number: int, pages: Pages) -> str:
    developed_in = pages.developed_in.get(place.key)
    if developed_in is None:
        return "not drawn"
    return "drawn elsewhere" if developed_in == number else f"see diagram {developed_in}"


def _handle(box: Box, label: str, has_diamond: bool) -> Box:
    width = max(svg.text_width(label, _HANDLE_FONT) + 8, 14)
    left = _middle(box) + 9 if has_diamond else _middle(box) - width / 2
    return Box(box.id, left, box.top + box.height + 1.5, width, _HANDLE)


def _draw_handle(handle: Box, label: str) -> str:
    size = {"x": handle.left, "y": handle.top, "width": handle.width, "height": handle.height}
    frame = svg.element("rect", rx=3, fill=svg.PALE_BLUE, stroke=svg.BLUE, stroke_width=0.5, **size)
    return frame + svg.text(_middle(handle), handle.top + 8, label, _HANDLE_FONT, fill=svg.BLUE)
