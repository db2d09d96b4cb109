"""What the reader has chosen to see. It is all in the address, so that a view can be sent to a colleague."""

from collections import deque
from dataclasses import dataclass, replace
from urllib.parse import urlencode

import streamlit as st
from markupsafe import Markup

from haztrace.dashboards.parts.controls import parameter
from haztrace.dashboards.parts.markup import badge
from haztrace.dashboards.parts.words import sentence
from haztrace.queries.argument.results import Argument, ArgumentElement
from haztrace.reports.argument.wording import state_in_words

TONES = {"defeated": "bad", "undeveloped": "warn", "stale": "old", "supported": "good"}
_MOST_REMEMBERED = 40  # of the opened and of the folded elements, since an address has a limit


@dataclass(frozen=True)
class View:
    """The fields are the parameters of the address."""

    system: str = ""
    baseline: str = ""
    claim: str = ""  # at the top of the drawing
    start: int = 0  # the first of the elements beneath it that is drawn
    selected: str = ""  # shown in the panel
    at: str = ""  # last opened or folded
    open: tuple[str, ...] = ()
    fold: tuple[str, ...] = ()

    @classmethod
    def in_address(cls, system: str, baseline: str) -> "View":
        """The view that the browser asks for."""
        start = parameter("start")
        return cls(
            system=system,
            baseline=baseline,
            claim=parameter("claim"),
            start=int(start) if start.isdecimal() and len(start) < 10 else 0,
            selected=parameter("selected"),
            at=parameter("at"),
            open=tuple(st.query_params.get_all("open")[-_MOST_REMEMBERED:]),
            fold=tuple(st.query_params.get_all("fold")[-_MOST_REMEMBERED:]),
        )

    @property
    def address(self) -> str:
        """Where a link to this view leads."""
        query = urlencode({name: value for name, value in vars(self).items() if value}, doseq=True)
        return f"/argument?{query}" if query else "/argument"

    def link(self, content: object) -> Markup:
        """A link to this view."""
        return Markup('<a href="{}">{}</a>').format(self.address, content)

    def drawn_from(self, claim: str, start: int = 0, selected: str = "") -> "View":
        """A fresh drawing of the same argument."""
        return View(self.system, self.baseline, claim, start, selected)

    def selecting(self, element: str) -> "View":
        """With nothing, the panel is closed."""
        return replace(self, selected=element, at="")

    def toggling(self, element: str, is_open: bool) -> "View":
        """With the element folded if it is open now, and else open."""
        opened = tuple(other for other in self.open if other != element)
        folded = tuple(other for other in self.fold if other != element)
        if is_open:
            return replace(self, at=element, open=opened, fold=(*folded, element))
        return replace(self, at=element, open=(*opened, element), fold=folded)


def state_badge(element: ArgumentElement) -> Markup:
    """Nothing for a context with no gap."""
    words = state_in_words(element)
    return badge(sentence(words), TONES[element.state]) if words else Markup()


def elements_above(argument: Argument, element: str) -> list[str]:
    """The shortest way down to an element, from the top claim or from the top of a draft."""
    elements = argument.by_id()
    parents: dict[str, str] = {}
    for root in argument:
        if root.id in parents or element in parents:
            continue
        parents[root.id] = ""
        waiting = deque([root.id])
        while waiting and element not in parents:
            parent = waiting.popleft()
            for child in elements[parent].children:
                if child not in parents:
                    parents[child] = parent
                    waiting.append(child)
    way = []
    while parents[element]:
        element = parents[element]
        way.append(element)
    return way[::-1]
