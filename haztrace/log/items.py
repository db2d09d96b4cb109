"""Reading and editing items and links."""

from collections.abc import Mapping
from typing import Any

from haztrace.graph_schema.kinds import kind_named
from haztrace.log.base import LogBase, as_texts
from haztrace.queries.results import Details, Event, Finding, Item, Network, QueryResult, Receipt, Trace
from haztrace.queries.rows import Rows


class Items(LogBase):
    def list(self, kind: str, *, retired: bool = False) -> Rows[Item]:
        """The live items of a kind, or its retired ones."""
        from haztrace.queries import items

        return self._read_in_bulk(items.list_items, kind_named(kind), retired)

    def show(self, item: str) -> Details:
        from haztrace.queries import items

        return self._read(items.show, item)

    def search(self, text: str, *, kind: str | None = None) -> Rows[Item]:
        """The live items that hold every word, in any field and any case."""
        from haztrace.queries import items

        return self._read_in_bulk(items.search, text, kind_named(kind) if kind else None)

    def trace(self, item: str) -> Trace:
        from haztrace.queries.evidence import trace

        return self._read(trace.trace, item)

    def check(self) -> Rows[Finding]:
        from haztrace.queries import checks

        return self._judge(checks.check)

    def network(self) -> Network:
        """Every live item and link."""
        from haztrace.queries import items

        return self._read_in_bulk(items.whole_network)

    def history(self, item: str | None = None) -> Rows[Event]:
        """The changes to one item and its links, or to the whole log, oldest first."""
        from haztrace.queries import history

        return self._read_in_bulk(history.history, item)

    def cypher(self, query: str, parameters: Mapping[str, Any] | None = None, *, timeout: float = 10) -> QueryResult:
        """Run a read-only query for at most `timeout` seconds."""
        from haztrace.queries import adhoc

        self._require_log()
        return adhoc.run_cypher(self._store, query, parameters or {}, timeout)

    def add(self, kind: str, item: str, fields: Mapping[str, str | float | None], *, why: str = "") -> Receipt:
        """Enter a new item. Its fields must include a title."""
        from haztrace.workflow import edits

        return self._edit(
            lambda transaction: edits.add_item(transaction, kind_named(kind), item, as_texts(fields)), why
        )

    def set(
        self, item: str, fields: Mapping[str, str | float | None], *, why: str = "", based_on: int | None = None
    ) -> Receipt:
        """Set fields; None or blank clears one. `based_on` is `at_entry` of the `show` that the edit relies on."""
        from haztrace.workflow import edits

        return self._edit(
            lambda transaction: edits.set_fields(transaction, item, as_texts(fields), based_on), why, based_on
        )

    def link(self, from_id: str, type: str, to_id: str, *, why: str = "") -> Receipt:
        from haztrace.workflow import edits

        return self._edit(lambda transaction: edits.link(transaction, from_id, type, to_id), why)

    def unlink(self, from_id: str, type: str, to_id: str, *, why: str = "") -> Receipt:
        from haztrace.workflow import edits

        return self._edit(lambda transaction: edits.unlink(transaction, from_id, type, to_id), why)

    def review(self, item: str, other: str | None = None, *, why: str = "", based_on: int | None = None) -> Receipt:
        """Confirm that an item's suspect links still hold: all of them, or those with one other item."""
        from haztrace.workflow import edits

        return self._edit(lambda transaction: edits.review(transaction, item, other), why, based_on)

    def retire(self, item: str, *, why: str = "") -> Receipt:
        from haztrace.workflow import edits

        return self._edit(lambda transaction: edits.set_retired(transaction, item, True), why)

    def reinstate(self, item: str, *, why: str = "") -> Receipt:
        from haztrace.workflow import edits

        return self._edit(lambda transaction: edits.set_retired(transaction, item, False), why)
