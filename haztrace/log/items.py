"""Reading and editing items and links."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from haztrace.errors import ConflictError
from haztrace.graph_schema.kinds import kind_named
from haztrace.log.base import LogBase, as_texts
from haztrace.platform.store import Transaction
from haztrace.queries.results import Details, Event, Finding, Item, Network, QueryResult, Receipt, Trace
from haztrace.queries.rows import Rows

_MOST_IDS_TRIED = 20


class Items(LogBase):
    def list(self, kind: str, *, retired: bool = False) -> Rows[Item]:
        """List the live items of a kind, such as "Hazard", or its `retired` ones."""
        from haztrace.queries import listings

        return self._read_in_bulk(listings.list_items, kind_named(kind), retired)

    def show(self, item: str) -> Details:
        """Show one item, with its links and the items at their other ends."""
        from haztrace.queries import listings

        return self._read(listings.show, item)

    def search(self, text: str, *, kind: str | None = None) -> Rows[Item]:
        """Find the live items that contain every word of `text`, in any field. Capitals do not matter."""
        from haztrace.queries import listings

        return self._read_in_bulk(listings.search, text, kind_named(kind) if kind else None)

    def trace(self, item: str) -> Trace:
        """Trace an item down to its evidence and up to its hazards, with its verdict and the reasons for it."""
        from haztrace.queries.evidence import trace

        return self._read(trace.trace, item)

    def check(self) -> Rows[Finding]:
        """List the findings of every rule, such as a hazard with no mitigation."""
        from haztrace.queries import checks

        return self._judge(checks.check)

    def network(self) -> Network:
        """Return every live item and link."""
        from haztrace.queries import listings

        return self._read_in_bulk(listings.whole_network)

    def history(self, item: str | None = None) -> Rows[Event]:
        """List the edits to one item and its links, or to the whole log, oldest first."""
        from haztrace.queries import history

        return self._read_in_bulk(history.history, item)

    def cypher(self, query: str, parameters: Mapping[str, Any] | None = None, *, timeout: float = 10) -> QueryResult:
        """Run a read-only Cypher query for at most `timeout` seconds. `parameters` gives the values of its $names."""
        from haztrace.queries import adhoc

        self._require_log()
        return adhoc.run_cypher(self._store, query, parameters or {}, timeout)

    def add(
        self,
        kind: str,
        item: str | None = None,
        fields: Mapping[str, str | float | None] | None = None,
        *,
        why: str = "",
    ) -> Receipt:
        """Enter a new item of a kind, whose id is `item`. The `fields` must include a title.

        With no `item`, the id is the next in the log's own pattern, and the receipt gives it as `item`.
        """
        from haztrace.workflow import edits, new_ids

        declared = kind_named(kind)
        texts = as_texts(fields or {})
        if item is not None:
            return self._edit(lambda transaction: edits.add_item(transaction, declared, item, texts), why)
        tried = []

        def plan(transaction: Transaction) -> edits.Plan:
            tried.append(str(new_ids.next_id(transaction, declared.name)))
            return edits.add_item(transaction, declared, tried[-1], texts)

        while True:
            try:
                receipt = self._edit(plan, why)
            except ConflictError:  # someone took that id at the same moment
                if len(tried) >= _MOST_IDS_TRIED:
                    raise
            else:
                return replace(receipt, item=tried[-1])

    def set(
        self, item: str, fields: Mapping[str, str | float | None], *, why: str = "", based_on: int | None = None
    ) -> Receipt:
        """Change an item's fields. None or an empty text clears a field."""
        from haztrace.workflow import edits

        return self._edit(
            lambda transaction: edits.set_fields(transaction, item, as_texts(fields), based_on), why, based_on
        )

    def link(self, from_id: str, type: str, to_id: str, *, why: str = "") -> Receipt:
        """Link two items, as in link("M-1", "MITIGATES", "H-1")."""
        from haztrace.workflow import edits

        return self._edit(lambda transaction: edits.link(transaction, from_id, type, to_id), why)

    def unlink(self, from_id: str, type: str, to_id: str, *, why: str = "") -> Receipt:
        """Remove a link. The history keeps it."""
        from haztrace.workflow import edits

        return self._edit(lambda transaction: edits.unlink(transaction, from_id, type, to_id), why)

    def review(self, item: str, other: str | None = None, *, why: str = "", based_on: int | None = None) -> Receipt:
        """Confirm that an item's suspect links are still correct: all of them, or those with one `other` item."""
        from haztrace.workflow import edits

        return self._edit(lambda transaction: edits.review(transaction, item, other), why, based_on)

    def retire(self, item: str, *, why: str = "") -> Receipt:
        """Take an item out of use. Nothing is deleted."""
        from haztrace.workflow import edits

        return self._edit(lambda transaction: edits.set_retired(transaction, item, True), why)

    def reinstate(self, item: str, *, why: str = "") -> Receipt:
        """Put a retired item back in use, with its links."""
        from haztrace.workflow import edits

        return self._edit(lambda transaction: edits.set_retired(transaction, item, False), why)
