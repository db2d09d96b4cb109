"""One person's look at the log, for one drawing of a page."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import ParamSpec, TypeVar

import streamlit as st

from haztrace.dashboards.site import Site
from haztrace.errors import ConflictError, field_name
from haztrace.graph_schema.matrices import Matrix
from haztrace.log import HazardLog
from haztrace.log.browser import Browser
from haztrace.log.users import acting_as
from haztrace.platform.journal import EMPTY, Head
from haztrace.queries.browsing.overview import Overview
from haztrace.queries.results import Item
from haztrace.workflow.permissions import EDITORS

P = ParamSpec("P")
T = TypeVar("T")


@dataclass(frozen=True)
class Visit:
    site: Site
    name: str
    log: HazardLog  # writes under that name, and refuses to overwrite what was changed after `head`
    head: Head  # read before anything else, so the page shows this entry or a later one

    @classmethod
    def begin(cls, site: Site, name: str) -> "Visit":
        head = Browser(site.log).head() if site.log.exists() else EMPTY
        site.answers.catch_up(head)
        return cls(site, name, acting_as(site.log, name, head.seq), head)

    def ask(self, question: Callable[P, T], *arguments: P.args, **options: P.kwargs) -> T:
        """A reading method of the log, whose answer everyone shares: it must not depend on who asks."""
        key = question.__qualname__, arguments, tuple(options.items())
        return self.site.answers.get(key, lambda: question(*arguments, **options))

    @property
    def browser(self) -> Browser:
        """Answers the questions that only pages ask."""
        return Browser(self.log)

    @property
    def seen(self) -> int:
        """What a write that is decided on this page passes as `based_on`."""
        return self.head.seq

    def require_unchanged(self, *items: str) -> None:
        """For a step that writes none of an item's fields, but is taken on the strength of them."""
        if self.browser.head() == self.head:
            return
        for item in items:
            for event in self.log.history(item):
                if event.entry > self.seen and event.field and event.item in items:
                    what = f"{event.who} changed " + field_name(event.field) + f" of {event.item}"
                    raise ConflictError(what + " in the meantime, so nothing was written.")

    @property
    def has_log(self) -> bool:
        return self.head != EMPTY

    @property
    def matrix(self) -> Matrix:
        return self.ask(self.browser.matrix)

    @property
    def counts(self) -> dict[str, int]:
        return self.ask(self.browser.kind_counts) if self.has_log else {}

    @property
    def may_edit(self) -> bool:
        return self.holds(*EDITORS)

    def holds(self, *roles: str, or_alone: bool = False) -> bool:
        return not self.has_log or self.ask(self.browser.holds, self.name, roles, or_alone)

    def overview(self) -> Overview:
        with st.spinner("Judging the whole log"):
            return self.ask(self.browser.overview)

    def titles(self, kind: str, retired: bool = False) -> dict[str, str]:
        return self.ask(self.browser.titles, kind, retired)

    def matching(self, kind: str, text: str, retired: bool = False) -> list[str]:
        """The ids of those items of a kind that hold every word, in any field."""
        if not (words := text.casefold().split()):
            return list(self.titles(kind, retired))
        texts = self.ask(self.browser.texts, kind, retired)
        return [item for item, content in texts.items() if all(word in content for word in words)]

    def items(self, ids: Iterable[str]) -> dict[str, Item]:
        """Those that exist, with their verdicts."""
        return self.ask(self.browser.judged, frozenset(ids))
