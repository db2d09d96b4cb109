"""Pieces of HTML. Whatever is not already Markup is escaped, so users' text stays text.

Streamlit reads its own labels, captions and alerts as Markdown: nothing from the log may go into those.
"""

from collections.abc import Iterable
from urllib.parse import urlencode

import streamlit as st
from markupsafe import Markup, escape

from haztrace.dashboards.parts.words import sentence
from haztrace.graph_schema.phrases import SAFETY_CRITICAL_MARK
from haztrace.queries.results import Item

# Each tone has a sign as well as a colour.
SIGNS = {"bad": "✕", "warn": "!", "old": "↻", "good": "✓", "plain": ""}
VERDICT_TONES = {"failed": "bad", "incomplete": "warn", "stale": "old", "verified": "good"}
_POINTS, _MOST_LISTED = 12, 300
OUTCOME_TONES = {"pass": "good", "skip": "warn", "fail": "bad", "error": "bad"}


def tag(name: str, content: object, style: str = "") -> Markup:
    return Markup('<{0} class="{1}">{2}</{0}>').format(name, " ".join(f"hz-{word}" for word in style.split()), content)


def join(parts: Iterable[object], between: str = " ") -> Markup:
    return escape(between).join(escape(part) for part in parts if part)


def spaced(*parts: object) -> Markup:
    return join(parts)


def lines(*parts: object) -> Markup:
    return join((tag("div", part) for part in parts if part), "")


def faint(content: object) -> Markup:
    return tag("span", content, "faint") if content else Markup()


def strong(content: object) -> Markup:
    return tag("b", content)


def address(page: str, **parameters: object) -> str:
    query = urlencode({name: value for name, value in parameters.items() if value})
    return f"/{page}?{query}" if query else f"/{page}"


def link(content: object, page: str, **parameters: object) -> Markup:
    return Markup('<a href="{}">{}</a>').format(address(page, **parameters), content)


def id_link(item: str | None, page: str = "item") -> Markup:
    return link(tag("span", item, "id"), page, id=item) if item else Markup()


def id_links(items: Iterable[str], between: str = ", ", most: int = 12) -> Markup:
    """Those beyond `most` unfold on a click."""
    ids = list(items)
    first, rest = (join(map(id_link, part), between) for part in (ids[:most], ids[most:_MOST_LISTED]))
    return spaced(first, folded(rest, len(ids), most) if rest else "")


def named(item: Item) -> Markup:
    return spaced(id_link(item.id), critical(item.safety_critical), item.title != item.id and item.title)


def badge(text: object, tone: str = "plain") -> Markup:
    return tag("span", spaced(SIGNS[tone], text), f"badge {tone}")


def verdict(name: str | None) -> Markup:
    return badge(sentence(name), VERDICT_TONES[name]) if name else Markup()


def outcome(name: object) -> Markup:
    return badge(sentence(str(name)), OUTCOME_TONES[str(name)]) if name else Markup()


def whole(content: object) -> Markup:
    """Kept on one line."""
    return tag("span", content, "whole") if content else Markup()


def stages(names: Iterable[str], present: str | None) -> Markup:
    """A life cycle, with the present stage marked."""
    marked = (tag("span", sentence(name), "now" if name == present else "") for name in names)
    return tag("span", join(marked, " \u203a "), "steps")


def critical(is_critical: bool) -> Markup:
    mark = Markup('<abbr class="hz-critical" title="Safety Critical Item">{}</abbr>').format(SAFETY_CRITICAL_MARK)
    return mark if is_critical else Markup()


def bullets(points: Iterable[object]) -> Markup:
    """A single point needs no bullet, and a long list is folded."""
    listed = [tag("li", point) for point in points]
    first, rest = (tag("ul", join(part, ""), "list") for part in (listed[:_POINTS], listed[_POINTS:_MOST_LISTED]))
    if len(listed) > _POINTS:
        return first + folded(rest, len(listed), _POINTS)
    return tag("ul", listed[0], "list single") if len(listed) == 1 else first


def folded(rest: Markup, total: int, shown: int) -> Markup:
    beyond = f"and {total - _MOST_LISTED:,} more, not listed" if total > _MOST_LISTED else ""
    return tag("details", spaced(tag("summary", f"and {total - shown:,} more"), rest, beyond))


def show(*parts: object) -> None:
    st.html(tag("div", join(parts, ""), "block"))


def heading(title: object, about: object = "") -> None:
    show(tag("h1", title, "title"), tag("p", about, "about") if about else "")


def section(title: object, about: object = "") -> None:
    show(tag("h2", title, "section"), tag("p", about, "about") if about else "")


def note(content: object) -> None:
    show(tag("p", content, "about"))


def notice(content: object, tone: str = "plain") -> None:
    show(tag("div", join([tag("b", SIGNS[tone] or "i", "sign"), tag("div", content, "text")], ""), f"notice {tone}"))


def fact_list(*pairs: tuple[object, object]) -> Markup:
    """Labels and their values, less those that have none."""
    rows = (tag("dt", label) + tag("dd", value, "text") for label, value in pairs if value)
    return tag("dl", join(rows, ""), "facts")


def facts(*pairs: tuple[object, object]) -> None:
    show(fact_list(*pairs))


def tiles(*figures: tuple[object, object, object]) -> None:
    """Each is a label, a figure and a remark."""
    boxes = (
        tag("div", lines(faint(name), tag("span", value, "big"), faint(more)), "tile") for name, value, more in figures
    )
    show(tag("div", join(boxes, ""), "tiles"))
