"""SVG elements, and text fitted to a width."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from haztrace.graph_schema.text import one_line

INK, GREY, RULE, PAPER = "#1c2430", "#56606e", "#c5ccd6", "#ffffff"
BLUE, PALE_BLUE, RED, PALE_RED = "#1f4e79", "#dce8f5", "#a31621", "#fbe3e3"

_FONTS = "Helvetica, Arial, 'Libertinus Serif', sans-serif"  # a PDF has only the last
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_REVERSING = re.compile("[\u202a-\u202e\u2066-\u2069]")
_WORD_BULLET = "\uf0b7"  # as pasted from Word; only its Symbol font has it
_NARROW, _WIDE = frozenset(" .,:;!|'()[]/-fijlrtI"), frozenset("mwMW@%\u0416\u0428\u0429\u042e\u0436\u0448\u0449")


class Drawing(NamedTuple):
    svg: str
    width: float  # in points
    height: float
    label: str = ""  # what it shows, for a reader who cannot see it


def drawing(width: float, height: float, label: str, parts: Iterable[str]) -> Drawing:
    content = element("rect", width=width, height=height, fill=PAPER) + "".join(parts)
    size = {"viewBox": f"0 0 {width:g} {height:g}", "width": f"{width:g}pt", "height": f"{height:g}pt"}
    svg = element(
        "svg", content, xmlns="http://www.w3.org/2000/svg", role="img", aria_label=label, font_family=_FONTS, **size
    )
    return Drawing(svg, width, height, label)


def xml_text(text: str) -> str:
    """Text without the characters that XML cannot hold."""
    return _NOT_XML.sub("\ufffd", text)


def printable(text: str) -> str:
    """Also without the controls of direction, which would turn round the words and figures that follow."""
    return xml_text(_REVERSING.sub("", text).replace(_WORD_BULLET, "\u2022"))


def element(tag: str, content: str = "", /, **attributes: str | float) -> str:
    """`content` is markup; the attributes are text."""
    written = "".join(
        f' {name.replace("_", "-")}="{escape(xml_text(value)) if isinstance(value, str) else round(value, 2)}"'
        for name, value in attributes.items()
    )
    return f"<{tag}{written}>{content}</{tag}>"


def text(x: float, y: float, words: str, size: float = 8, anchor: str = "middle", **style: str | float) -> str:
    attributes = {"fill": INK, "font_size": size, "text_anchor": anchor, **style}
    return element("text", escape(printable(words)), x=x, y=y, **attributes)


def tooltip(words: str) -> str:
    return element("title", escape(printable(words)))


def path(steps: str, fill: str = "none", stroke: str = INK, width: float = 0.8, **style: str | float) -> str:
    return element("path", d=steps, fill=fill, stroke=stroke, stroke_width=width, **style)


def text_width(words: str, size: float) -> float:
    """An estimate on the wide side, since the font is the reader's."""
    return size * sum(map(_ems, words))


def _ems(character: str) -> float:
    if character in _NARROW:
        return 0.32
    if character in _WIDE or unicodedata.east_asian_width(character) in "WF":
        return 1
    return 0.72 if character.isupper() else 0.56


def fitted(words: str, width: float, size: float, most_lines: int) -> list[str]:
    """Lines no wider than `width`. An ellipsis ends text that needs more of them."""
    return fitted_to(words, [width] * most_lines, size)


def fitted_to(words: str, widths: Sequence[float], size: float) -> list[str]:
    """The same where each line has its own width, as in a circle."""
    lines: list[str] = []
    rest = one_line(words)
    while rest and len(lines) < len(widths):
        width = widths[len(lines)]
        end = 1
        while end < len(rest) and text_width(rest[: end + 1], size) <= width:
            end += 1
        if end < len(rest):
            end = _last_break(rest, end)
        lines.append(rest[:end])
        rest = rest[end:].lstrip()
    if rest:
        while lines[-1] and text_width(lines[-1], size) > width - size:
            lines[-1] = lines[-1][:-1]
        lines[-1] += "\u2026"
    return lines


def _last_break(words: str, end: int) -> int:
    """At a space, or else after a hyphen or a colon, or else inside the word."""
    space = words.rfind(" ", 0, end + 1)
    if space > 0:
        return space
    sign = max(words.rfind("-", 0, end), words.rfind(":", 0, end))
    return sign + 1 if sign >= end // 2 else end
