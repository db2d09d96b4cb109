"""The fault-tree symbols of IEC 61025. Each hangs from the origin and is HEIGHT tall."""

import math

from haztrace.reports.drawing.svg import INK, PALE_BLUE, PAPER, Drawing, drawing, element, path, text

HEIGHT = 24

_OR = "M-12 24Q0 16 12 24V16Q11 5 0 0Q-11 5-12 16Z"
_AND = "M-12 24V12A12 12 0 0 1 12 12V24Z"
_BUBBLE = "M0 0A3 3 0 0 0 0 6A3 3 0 0 0 0 0Z"
_OUTLINES = {
    "or": _OR,
    "and": _AND,
    "atleast": _OR,
    "xor": "M-12 20Q0 12 12 20V14Q11 4 0 0Q-11 4-12 14ZM-12 24Q0 16 12 24Q0 16-12 24",
    "not": f"{_BUBBLE}M0 6L11 24H-11Z",
    "nand": f"{_BUBBLE}M-12 24V18A12 12 0 0 1 12 18V24Z",
    "nor": f"{_BUBBLE}M-12 24Q0 17 12 24V19Q11 10 0 6Q-11 10-12 19Z",
    "inhibit": "M0 0L11 6V18L0 24L-11 18V6Z",
    "basic": "M0 0A11 11 0 0 0 0 22A11 11 0 0 0 0 0Z",
    "house": "M0 0L11 9V22H-11V9Z",
    "undeveloped": "M0 0L16 11L0 22L-16 11Z",
    "transfer": "M0 0L15 23H-15Z",
}
_NAMES = {
    "atleast": "At least k of n",
    "basic": "Basic event",
    "house": "House event",
    "undeveloped": "Undeveloped event",
    "transfer": "Transfer to that diagram",
}
_EVENTS = ("basic", "house", "undeveloped", "transfer")
_LEGEND_COLUMNS, _LEGEND_WIDTH, _LEGEND_HEIGHT = 5, 96, 46


def symbol_name(symbol: str) -> str:
    return _NAMES.get(symbol, symbol.upper())


def draw_symbol(symbol: str, x: float, y: float, label: str = "", scale: float = 1) -> str:
    """A gate that has no symbol of its own is a plain box; the caller writes its name beside it."""
    outline = path(_OUTLINES.get(symbol, "M-12 0H12V24H-12Z"), PAPER if symbol in _EVENTS else PALE_BLUE, INK)
    baseline, size = (20, 9) if symbol == "transfer" else (16, 8)
    inside = text(0, baseline, label, size if len(label) < 4 else 6.5, font_weight="bold") if label else ""
    return element("g", outline + inside, transform=f"translate({x:g} {y:g}) scale({scale:g})")


def draw_legend(symbols: set[str]) -> Drawing:
    shown = [symbol for symbol in _OUTLINES if symbol in symbols]
    parts = []
    for at, symbol in enumerate(shown):
        row, column = divmod(at, _LEGEND_COLUMNS)
        x, y = (column + 0.5) * _LEGEND_WIDTH, row * _LEGEND_HEIGHT
        parts += [draw_symbol(symbol, x, y + 2, "k/n" * (symbol == "atleast")), text(x, y + 38, symbol_name(symbol))]
    rows = math.ceil(len(shown) / _LEGEND_COLUMNS)
    return drawing(min(len(shown), _LEGEND_COLUMNS) * _LEGEND_WIDTH, rows * _LEGEND_HEIGHT, "Symbols", parts)
