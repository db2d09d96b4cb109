"""Rates on a logarithmic scale, with their confidence bounds and a threshold."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from haztrace.reports.drawing import svg
from haztrace.reports.drawing.svg import Drawing

_WIDTH, _HEIGHT = 490, 185
_LEFT, _RIGHT, _TOP, _FOOT = 52, 482, 24, 160
_MOST_LABELS, _MOST_DECADES = 8, 8


class RatePoint(NamedTuple):
    label: str
    rate: float | None  # None without exposure
    lower: float | None
    upper: float | None


class _Scale:
    def __init__(self, values: Sequence[float]) -> None:
        self.low = math.floor(math.log10(min(values, default=1e-9)) - 0.05)
        self.high = math.ceil(math.log10(max(values, default=1e-6)) + 0.05)

    def y(self, value: float) -> float:
        """Zero is at the foot."""
        share = (math.log10(value) - self.low) / (self.high - self.low) if value > 0 else 0
        return _FOOT - share * (_FOOT - _TOP)


def plot_rates(points: Sequence[RatePoint], threshold: float | None, unit: str, bounds: str) -> Drawing:
    values = [threshold, *(value for point in points for value in point[1:])]
    scale = _Scale([value for value in values if value and math.isfinite(value)])
    step = (_RIGHT - _LEFT) / max(len(points), 1)
    parts = list(_axis(scale, unit))
    for at, point in enumerate(points):
        x = _LEFT + (at + 0.5) * step
        parts += _point(point, x, min(step * 0.4, 14), scale, threshold)
        if at % math.ceil(len(points) / _MOST_LABELS) == 0:
            room = step * math.ceil(len(points) / _MOST_LABELS)
            lines = svg.fitted(point.label, room, 7.5, 2)
            parts += (svg.text(x, _FOOT + 11 + 9 * row, line, 7.5, fill=svg.GREY) for row, line in enumerate(lines))
    if threshold:
        parts.append(_threshold(_LEFT, _RIGHT, scale.y(threshold)))
    return svg.drawing(_WIDTH, _HEIGHT, f"Rate {unit}", [*parts, *_legend(bool(threshold), bounds)])


def _axis(scale: _Scale, unit: str) -> Iterator[str]:
    for power in range(scale.low, scale.high + 1, math.ceil((scale.high - scale.low) / _MOST_DECADES)):
        y = scale.y(10.0**power)
        yield svg.path(f"M{_LEFT} {y:g}H{_RIGHT}", stroke=svg.RULE, width=0.4)
        yield svg.text(_LEFT - 5, y + 2.5, f"1e{power}", 7.5, "end", fill=svg.GREY)
    yield svg.path(f"M{_LEFT} {_TOP}V{_FOOT}H{_RIGHT}", stroke=svg.GREY, width=0.6)
    name = "".join(svg.fitted(unit, _HEIGHT - 20, 8, 1))
    yield svg.text(0, 0, name, fill=svg.GREY, transform=f"translate(12 {(_TOP + _FOOT) / 2}) rotate(-90)")


def _point(point: RatePoint, x: float, half: float, scale: _Scale, threshold: float | None) -> Iterator[str]:
    if point.rate is None or point.upper is None:
        yield svg.text(x, _FOOT - 4, "?", fill=svg.GREY)
        return
    yield _bar(x, half, scale.y(point.upper), scale.y(point.lower or 0))
    if threshold and point.rate > threshold:
        yield _above(x, scale.y(point.rate))
    else:
        yield _dot(x, scale.y(point.rate), bool(point.rate))


def _bar(x: float, half: float, top: float, foot: float) -> str:
    return svg.path(f"M{x - half:g} {top:g}h{2 * half:g}V{foot:g}h{-2 * half:g}Z", svg.PALE_BLUE, "none")


def _dot(x: float, y: float, is_filled: bool) -> str:
    return svg.element("circle", cx=x, cy=y, r=2.4, fill=svg.BLUE if is_filled else svg.PAPER, stroke=svg.BLUE)


def _above(x: float, y: float) -> str:
    return svg.path(f"M{x:g} {y - 4:g}l4 7h-8Z", svg.RED, "none")


def _threshold(start: float, end: float, y: float) -> str:
    return svg.path(f"M{start:g} {y:g}H{end:g}", stroke=svg.RED, width=1, stroke_dasharray="4 2")


def _legend(has_threshold: bool, bounds: str) -> Iterator[str]:
    keys = [(_dot(0, 0, True), "observed"), (_dot(0, 0, False), "none observed"), (_bar(0, 5, -4, 4), bounds)]
    if has_threshold:
        keys += [(_above(0, 0), "above the threshold"), (_threshold(-7, 7, 0), "threshold")]
    x: float = _LEFT + 6
    for symbol, words in keys:
        yield svg.element("g", symbol + svg.text(10, 2.5, words, 7.5, "start"), transform=f"translate({x:g} 10)")
        x += svg.text_width(words, 7.5) + 26
