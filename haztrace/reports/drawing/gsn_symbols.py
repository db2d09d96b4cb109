"""The symbols of Goal Structuring Notation, with their text fitted into them."""

import math
from typing import NamedTuple

from haztrace.graph_schema.areas.argument import (
    ASSUMPTION,
    CONTEXT,
    COUNTER_GOAL,
    COUNTER_SOLUTION,
    COUNTER_TYPES,
    GOAL,
    JUSTIFICATION,
    MODULE,
    SOLUTION,
    STRATEGY,
)
from haztrace.reports.drawing import svg
from haztrace.reports.drawing.svg import Drawing

WIDTH = 106
MORE = "more"  # no symbol of the notation: it stands for the elements that do not fit
DASHES = "4 2.5"
_FONT, _SMALL_FONT, _LINE, _PADDING = 8, 7, 9.2, 4
_SLANT, _TAB, _STRIP = 8, 6, 13
_FEWEST_LINES, _MOST_LINES, _MOST_IN_A_CIRCLE = 3, 11, 10
_CIRCLES = (SOLUTION, COUNTER_SOLUTION)
_LETTERS = {ASSUMPTION: "A", JUSTIFICATION: "J"}
_SIDE_ROOM = {STRATEGY: _SLANT + 1, CONTEXT: 7}
_KEY_COLUMNS, _KEY_WIDTH, _KEY_HEIGHT = 8, 61, 53


class Symbol(NamedTuple):
    """What one element looks like."""

    shape: str  # a type of element, MODULE or MORE
    name: str
    text: str
    state: str = ""  # in words
    colours: tuple[str, str] = (svg.INK, svg.PAPER)  # of the outline and the state, and of the background
    is_crossed: bool = False
    module: str = ""  # named in a strip at the foot of an element that belongs to another module


class Fitted(NamedTuple):
    """A symbol with its text in lines."""

    symbol: Symbol
    name: list[str]
    text: list[str]
    body: float  # the height of the shape, without its strip

    @property
    def height(self) -> float:
        """With the strip."""
        return self.body + (_STRIP if self.symbol.module else 0)


def fit(symbol: Symbol) -> Fitted:
    """In as few lines as hold the text. An ellipsis ends text that is too long for the largest shape."""
    most = _MOST_IN_A_CIRCLE if symbol.shape in _CIRCLES else _MOST_LINES
    needed = int(svg.text_width(symbol.text[: most * WIDTH], _FONT) / WIDTH) + 2
    for lines in range(min(max(needed, _FEWEST_LINES), most), most + 1):
        widths = _line_widths(symbol.shape, lines)
        room = widths[:-1] if symbol.state else widths
        name = svg.fitted_to(symbol.name, [width * 0.92 for width in room[: min(2, len(room) - 1)]], _SMALL_FONT)
        text = svg.fitted_to(symbol.text, room[len(name) :], _FONT)
        if not any(part[-1].endswith("\u2026") for part in (name, text) if part):
            break
    if symbol.shape not in _LETTERS:
        lines = len(name) + len(text) + bool(symbol.state)
    return Fitted(symbol, name, text, _height(symbol.shape, lines))


def draw_symbol(fitted: Fitted, x: float, y: float) -> str:
    """It hangs from the point."""
    symbol = fitted.symbol
    ink, fill = symbol.colours
    parts = [svg.tooltip("\n".join(filter(None, [symbol.name, symbol.text, symbol.state])))]
    parts.append(_shape(symbol.shape, WIDTH, fitted.body, ink, fill))
    if symbol.is_crossed:
        parts.append(_cross(symbol.shape, WIDTH, fitted.body))
    if symbol.module:
        parts.append(_strip(symbol.module, WIDTH, fitted.body, ink))
    lines = [(line, _SMALL_FONT, svg.INK, "bold") for line in fitted.name]
    lines += [(line, _FONT, svg.INK, "normal") for line in fitted.text]
    if symbol.state:
        lines.append((symbol.state.upper(), _SMALL_FONT, ink, "bold"))
    tab = _TAB if symbol.shape == MODULE else 0
    first = (fitted.body + tab - len(lines) * _LINE) / 2 + _FONT - 0.8
    for row, (words, size, colour, weight) in enumerate(lines):
        parts.append(svg.text(0, first + row * _LINE, words, size, fill=colour, font_weight=weight))
    return svg.element("g", "".join(parts), transform=f"translate({x:g} {y:g})")


def diamond(x: float, y: float) -> str:
    """The mark of a goal or strategy that nothing supports. It hangs from the point."""
    return svg.path(f"M{x:g} {y:g}l7 6l-7 6l-7-6Z", svg.PAPER)


def arrowhead(x: float, y: float, degrees: int, relation: str) -> str:
    """Its tip is at the point, and at no degrees it points down. `relation` is support, context or challenge."""
    if relation == "challenge":
        head = svg.path("M-3.2-7L0 0L3.2-7", stroke=svg.RED, width=1)
    else:
        head = svg.path("M-3-7L0 0L3-7Z", svg.INK if relation == "support" else svg.PAPER)
    return svg.element("g", head, transform=f"translate({x:g} {y:g}) rotate({degrees})")


def line(steps: str, relation: str) -> str:
    """That of a challenge is dashed."""
    if relation == "challenge":
        return svg.path(steps, stroke=svg.RED, width=1, stroke_dasharray=DASHES)
    return svg.path(steps)


def draw_key() -> Drawing:
    """Every symbol, with its name."""
    box = _shape(GOAL, 36, 16)
    keys = {
        "Goal (a claim)": _shape(GOAL, 36, 22),
        "Strategy": _shape(STRATEGY, 40, 22),
        "Solution (evidence)": _shape(SOLUTION, 24, 24),
        "Context": _shape(CONTEXT, 38, 22),
        "Assumption": _shape(ASSUMPTION, 36, 22),
        "Justification": _shape(JUSTIFICATION, 36, 22),
        "Module": _shape(MODULE, 36, 24),
        "Away, in another module": _shape(GOAL, 36, 12) + _strip("", 36, 12, svg.INK),
        "Nothing supports it": box + diamond(0, 16),
        "Defeated": _shape(GOAL, 36, 22) + _cross(GOAL, 36, 22),
        "Counter goal": _shape(COUNTER_GOAL, 36, 22),
        "Counter solution": _shape(COUNTER_SOLUTION, 24, 24),
    }
    for words, relation in (("Supported by", "support"), ("In context of", "context"), ("Challenges", "challenge")):
        keys[words] = line("M-18 12H18", relation) + arrowhead(18, 12, -90, relation)
    parts = []
    for at, (words, picture) in enumerate(keys.items()):
        row, column = divmod(at, _KEY_COLUMNS)
        for number, part in enumerate(svg.fitted(words, _KEY_WIDTH, _SMALL_FONT, 2)):
            picture += svg.text(0, 36 + 8 * number, part, _SMALL_FONT)
        place = f"translate({(column + 0.5) * _KEY_WIDTH:g} {row * _KEY_HEIGHT + 5})"
        parts.append(svg.element("g", picture, transform=place))
    return svg.drawing(_KEY_COLUMNS * _KEY_WIDTH, 2 * _KEY_HEIGHT, "The symbols of the argument", parts)


def _height(shape: str, lines: int) -> float:
    if shape in _CIRCLES:
        return WIDTH
    if shape in _LETTERS:
        return lines * _LINE * 1.22 + _PADDING
    return lines * _LINE + 2 * _PADDING + (_TAB if shape == MODULE else 0)


def _line_widths(shape: str, lines: int) -> list[float]:
    if shape not in _CIRCLES and shape not in _LETTERS:
        return [WIDTH - 2 * _SIDE_ROOM.get(shape, _PADDING)] * lines
    half_height = _height(shape, lines) / 2
    widths = []
    for row in range(lines):
        from_the_middle = abs(row - (lines - 1) / 2) * _LINE + _FONT / 2
        widths.append(WIDTH * math.sqrt(1 - (from_the_middle / half_height) ** 2) - _PADDING)
    return widths


def _shape(shape: str, width: float, height: float, ink: str = svg.INK, fill: str = svg.PAPER) -> str:
    half = width / 2
    look: dict[str, str | float] = {"fill": fill, "stroke": ink, "stroke_width": 0.9}
    if shape in COUNTER_TYPES:
        look["stroke_dasharray"] = DASHES
    if shape in _CIRCLES or shape in _LETTERS:
        oval = svg.element("ellipse", cx=0, cy=height / 2, rx=half, ry=height / 2, **look)
        if shape in _LETTERS:
            oval += svg.text(half * 0.75 + 6, height * 0.15, _LETTERS[shape], 9, font_weight="bold")
        return oval
    if shape == STRATEGY:
        steps = f"M{_SLANT - half:g} 0H{half:g}L{half - _SLANT:g} {height:g}H{-half:g}Z"
        return svg.element("path", d=steps, **look)
    if shape == MODULE:
        steps = f"M{-half:g} {_TAB}V0h{width * 0.35:g}V{_TAB}M{-half:g} {_TAB}H{half:g}V{height:g}H{-half:g}Z"
        return svg.element("path", d=steps, **look)
    if shape == MORE:
        look["stroke_dasharray"] = "1 2"
    rounding = min(15, height / 2) if shape == CONTEXT else 0
    return svg.element("rect", x=-half, y=0, width=width, height=height, rx=rounding, **look)


def _cross(shape: str, width: float, height: float) -> str:
    """Faint, so that the text over it can still be read."""
    share = 0.354 if shape in _CIRCLES or shape in _LETTERS else 0.5
    x = width * share - _SIDE_ROOM.get(shape, 0)
    top = _TAB if shape == MODULE else height * (0.5 - share)
    foot = height * (0.5 + share)
    steps = f"M{-x:g} {top:g}L{x:g} {foot:g}M{x:g} {top:g}L{-x:g} {foot:g}"
    return svg.path(steps, stroke=svg.RED, width=1.4, stroke_opacity=0.3)


def _strip(module: str, width: float, top: float, ink: str) -> str:
    left = -width / 2
    frame = svg.path(f"M{left:g} {top:g}h{width:g}v{_STRIP}h{-width:g}Z", svg.PAPER, ink)
    folder = svg.path(f"M{left + 4:g} {top + 5:g}v-2h4v2M{left + 4:g} {top + 5:g}h9v5h-9Z", width=0.6)
    name = "".join(svg.fitted(module, width - 20, _SMALL_FONT, 1))
    return frame + folder + svg.text(left + 17, top + 9.3, name, _SMALL_FONT, "start")
