"""Formatted text as plain text that still means the same."""

import re

from haztrace.graph_schema.text import clean
from haztrace.ingest.files.xml_files import Element, tag

KEEP_SPACING = "white-space: pre-wrap"

_BLOCKS = frozenset(
    {"address", "blockquote", "caption", "dd", "div", "dl", "dt", "hr", "li", "ol", "p", "pre", "table", "tr", "ul"}
    | {f"h{level}" for level in range(1, 7)}
)
_STRUCK = frozenset({"del", "s", "strike"})
_SPACES = re.compile(r"\s+")
# Marks that XML cannot hold, and so cannot be mistaken for text.
_EDGE = "\x01"
_SPACE = "\x02"
_AROUND_EDGES = re.compile(f"[{_EDGE}{_SPACE}]+")


def plain_text(value: Element) -> str:
    text = _AROUND_EDGES.sub(lambda run: "\n" if _EDGE in run[0] else " ", _contents(value, keep_spacing=False))
    return clean(text)


def _contents(element: Element, keep_spacing: bool) -> str:
    parts = [_spaced(element.text, keep_spacing)]
    for number, child in enumerate(element, 1):
        parts += _rendered(child, number, keep_spacing), _spaced(child.tail, keep_spacing)
    return "".join(parts)


def _spaced(text: str | None, keep_spacing: bool) -> str:
    return (text if keep_spacing else _SPACES.sub(_SPACE, text)) if text else ""


def _rendered(element: Element, number: int, keep_spacing: bool) -> str:
    name = tag(element).lower()
    style = element.get("style", "")
    if name == "br":
        return "\n" if keep_spacing else _EDGE
    if name in ("object", "img"):
        return "[attachment]"
    if name in ("script", "style"):
        return ""
    text = _contents(element, keep_spacing or name == "pre" or KEEP_SPACING in style)
    bare = text.strip(_EDGE + _SPACE)
    if bare:
        if name in _STRUCK or "line-through" in style:
            text = text.replace(bare, f"[struck out: {bare}]")
        if name == "sup" or "align:super" in style.replace(" ", ""):
            text = f"^{bare}"  # or 10 to the minus 9 would read as 10-9
        elif name == "sub":
            text = f"_{bare}"
    if name in ("td", "th"):
        return (f"{_SPACE}|{_SPACE}" if number > 1 else "") + text.replace(_EDGE, _SPACE)
    if name == "li":
        text = (f"{number}. " if tag(element.getparent()) == "ol" else "- ") + text.lstrip(_EDGE + _SPACE)
    return f"{_EDGE}{text}{_EDGE}" if name in _BLOCKS else text
