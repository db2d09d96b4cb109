"""Suggesting links."""

from collections.abc import Mapping, Sequence

from haztrace.graph_schema.links import link_type_named
from haztrace.log.base import LogBase
from haztrace.queries.linking.results import LinkSuggestion
from haztrace.queries.rows import Rows


class Suggestions(LogBase):
    def suggest(
        self,
        type: str,
        from_: Mapping[str, str | float | Sequence[str]] | None = None,
        to: Mapping[str, str | float | Sequence[str]] | None = None,
        top: int = 5,
    ) -> Rows[LinkSuggestion]:
        """For each item at the `to` end of a link type, list the `top` candidates that are not linked to it yet.

        `from_` and `to` choose the items at each end, as in {"kind": "Test", "id": "SYS-*", "document": "srs.xlsx"}.
        Nothing is written.
        """
        from haztrace.queries.linking import suggesting

        return self._read_in_bulk(suggesting.suggest, link_type_named(type), from_ or {}, to or {}, top)
