"""What the dashboards ask beyond the public methods: long lists cheaply, and one page of them in full."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING

from haztrace.errors import InputError
from haztrace.log.base import LogBase
from haztrace.platform.store import Transaction

if TYPE_CHECKING:
    from haztrace.graph_schema.matrices import Matrix
    from haztrace.graph_schema.records import LinkKey
    from haztrace.graph_schema.values import Value
    from haztrace.queries.browsing.overview import Overview
    from haztrace.queries.browsing.suspects import Rewording
    from haztrace.queries.results import Item
    from haztrace.queries.rows import Rows


class Browsing(LogBase):
    def _holds(self, who: str, roles: Collection[str], or_alone: bool) -> bool:
        """Whether to offer a button. The step itself checks again."""
        from haztrace.workflow.permissions import require_role

        try:
            self._read(lambda transaction: require_role(transaction, who, roles, "do this", or_alone=or_alone))
        except InputError:
            return False
        return True

    def _matrix(self) -> Matrix:
        return self._read(Transaction.matrix)

    def _settings(self) -> dict[str, Value]:
        return self._read(Transaction.settings)

    def _kind_counts(self) -> dict[str, int]:
        from haztrace.queries.browsing.lists import kind_counts

        return self._read(kind_counts)

    def _titles(self, kind: str, retired: bool) -> dict[str, str]:
        from haztrace.queries.browsing.lists import titles

        return self._read(titles, kind, retired)

    def _texts(self, kind: str, retired: bool) -> dict[str, str]:
        from haztrace.queries.browsing.lists import texts

        return self._read(texts, kind, retired)

    def _unjudged(self, kind: str) -> Rows[Item]:
        from haztrace.queries.browsing.lists import unjudged

        return self._read(unjudged, kind)

    def _judged(self, ids: Collection[str]) -> dict[str, Item]:
        from haztrace.queries.browsing.lists import judged

        return self._read(judged, ids)

    def _overview(self) -> Overview:
        from haztrace.queries.browsing.overview import overview

        return self._judge(overview)

    def _suspect_links(self) -> list[LinkKey]:
        from haztrace.queries.browsing.suspects import suspect_links

        return self._read(suspect_links)

    def _rewordings(self, links: Collection[LinkKey]) -> dict[LinkKey, list[Rewording]]:
        from haztrace.queries.browsing.suspects import rewordings

        return self._read(rewordings, links)
