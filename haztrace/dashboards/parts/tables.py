"""Tables whose ids are links and whose text wraps, drawn a page at a time."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import streamlit as st
from markupsafe import Markup

from haztrace.dashboards.parts.markup import join, note, show, tag

T = TypeVar("T")
PAGE = 50


def grid(headings: Sequence[object], rows: Iterable[Sequence[object]]) -> Markup:
    """A heading that ends in # heads figures. A short row's first cell takes the spare columns."""
    styles = ["figure" if str(heading).endswith(" #") else "text" for heading in headings]
    names = [name.removesuffix(" #") if isinstance(name, str) else name for name in headings]

    def row(cell: str, values: Sequence[object]) -> Markup:
        span = len(styles) - len(values) + 1
        first, *rest = ("" if value is None else value for value in values)
        style = "group" if span > 1 and not rest else styles[0]
        start = Markup('<{0} class="hz-{1}" colspan="{2}">{3}</{0}>').format(cell, style, span, first)
        return tag("tr", start + join((tag(cell, *pair) for pair in zip(rest, styles[span:], strict=True)), ""))

    body = join((row("td", values) for values in rows), "")
    return tag("div", tag("table", tag("thead", row("th", names)) + tag("tbody", body), "table"), "scroll")


def table(
    headings: Sequence[object],
    records: Sequence[T],
    cells: Callable[[T], Sequence[object]],
    *,
    empty: object = "None.",
    size: int = PAGE,
    key: str = "",
) -> None:
    """`key` tells apart two tables with the same headings on one page."""
    paged(f"{key}{headings}", records, lambda page: show(grid(headings, map(cells, page))), empty=empty, size=size)


def paged(
    key: str, records: Sequence[T], draw: Callable[[Sequence[T]], None], *, empty: object = "None.", size: int = PAGE
) -> None:
    if not records:
        return note(empty)
    if len(records) <= size:
        return draw(records)
    page_count = math.ceil(len(records) / size)
    with st.container(gap="xsmall"):
        body = st.container()
        with st.container(horizontal=True, vertical_alignment="center"):
            place = st.container()
            with st.container(horizontal_alignment="right"):
                start = size * (st.pagination(page_count, key=f"page of {key} {len(records)}") - 1)
    with place:
        note(f"{start + 1:,} to {min(start + size, len(records)):,} of {len(records):,}")
    with body:
        draw(records[start : start + size])
