"""Suspect links, with the old and the new text side by side."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.comparing import old_and_new
from haztrace.dashboards.parts.forms import Form, action, reason
from haztrace.dashboards.parts.markup import faint, heading, id_link, lines, named, show, spaced
from haztrace.dashboards.parts.tables import grid, paged
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.phrases import field_label, link_phrase, moment
from haztrace.graph_schema.records import LinkKey
from haztrace.queries.browsing.suspects import Rewording
from haztrace.queries.traversal import items_of

_A_PAGE = 10


def draw(visit: Visit) -> None:
    heading(
        "Suspect links",
        "One of the two linked items has changed. "
        "The evidence is stale until someone confirms that the link is still correct.",
    )
    links = visit.ask(visit.browser.suspect_links)
    if links or controls.parameter("id"):
        with st.container(width=320):
            if item := controls.text_box("Only the links of", "id", "An id"):
                links = [link for link in links if item.casefold() in (link.start.casefold(), link.end.casefold())]
    paged("suspects", links, partial(_cards, visit), empty="No link is waiting for review.", size=_A_PAGE)


def _cards(visit: Visit, links: Sequence[LinkKey]) -> None:
    items, changes = visit.items(items_of(links)), visit.ask(visit.browser.rewordings, tuple(links))
    for link in links:
        with st.container(border=True, gap="xsmall"):
            with st.container(horizontal=True, vertical_alignment="top"):
                show(
                    lines(named(items[link.start]), spaced(faint(link_phrase(link.type, True)), named(items[link.end])))
                )
                if visit.may_edit:
                    action("It still holds", partial(_review, visit, link), icon="check", key=f"review {link}")
            show(grid(["Changed", "Before", "Now", "By"], map(_cells, changes[link])))


def _cells(change: Rewording) -> Sequence[object]:
    by = lines(change.who, faint(moment(change.time)), faint(change.why))
    return lines(id_link(change.item), faint(field_label(change.field))), *old_and_new(change.old, change.new), by


def _review(visit: Visit, link: LinkKey) -> Form:
    return Form(
        "Confirm the link",
        [reason("What you checked")],
        lambda values: visit.log.review(link.start, link.end, why=values["why"], based_on=visit.seen),
        f"The link between {link.start} and {link.end} is reviewed.",
        "Confirm",
        f"You confirm, under your name, that the link between {link.start} and {link.end} holds after the change.",
    )
