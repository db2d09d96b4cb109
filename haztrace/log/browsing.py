"""What the dashboards ask beyond the public methods: long lists cheaply, and one page of them in full."""

from collections import Counter
from collections.abc import Collection

from haztrace.analysis.rules import Verdict
from haztrace.errors import InputError
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import LinkKey
from haztrace.log.base import LogBase
from haztrace.platform.store import Transaction
from haztrace.queries.browsing import lists, suspects
from haztrace.queries.results import Item, Rows
from haztrace.workflow.permissions import require_role


class Browsing(LogBase):
    def _holds(self, who: str, roles: Collection[str]) -> bool:
        """Whether to offer a button. The step itself checks again."""

        def allowed(transaction: Transaction) -> bool:
            try:
                require_role(transaction, who, roles, "do this")
            except InputError:
                return False
            return True

        return self._read(allowed)

    def _matrix(self) -> Matrix:
        matrix: Matrix = self._read(lambda transaction: transaction.matrix())
        return matrix

    def _kind_counts(self) -> dict[str, int]:
        return self._read(lists.kind_counts)

    def _titles(self, kind: str, retired: bool = False) -> dict[str, str]:
        return self._read(lists.titles, kind, retired)

    def _unjudged(self, kind: str) -> Rows[Item]:
        return self._read(lists.unjudged, kind)

    def _judged(self, ids: Collection[str]) -> dict[str, Item]:
        return self._read(lists.judged, ids)

    def _matching(self, text: str) -> dict[str, str]:
        return self._read(lists.matching, text)

    def _coverage(self) -> dict[str, Counter[Verdict | None]]:
        return self._read(lists.coverage)

    def _suspect_links(self) -> list[LinkKey]:
        return self._read(suspects.suspect_links)

    def _rewordings(self, links: Collection[LinkKey]) -> dict[LinkKey, list[suspects.Rewording]]:
        return self._read(suspects.rewordings, links)
