"""What the log held when a workbook was exported, and what has been written since, for the items asked about."""

from collections.abc import Iterable
from typing import NamedTuple

from haztrace.graph_schema.areas.programme.training import PERSONAL_KINDS
from haztrace.graph_schema.kinds import KINDS, PLACEHOLDER
from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.values import Value
from haztrace.platform.store import Recorded, Transaction


class Write(NamedTuple):
    value: Value | None
    file: str
    record: Recorded


def was_exported_from(transaction: Transaction, entry: int, head: str) -> bool:
    """Whether this log's journal has an entry with that number and hash, as the exported file states them."""
    if not entry:
        return False
    if entry == transaction.head.seq:
        return head == transaction.head.hash
    found = next(transaction.entries(after=entry - 1), None)
    return found is not None and found.hash == head


class ExportedState:
    def __init__(self, transaction: Transaction, entry: int, has_names: bool = False) -> None:
        self.transaction = transaction
        self._left_out_kinds = () if has_names else PERSONAL_KINDS
        self._left_out: set[str] = set()
        self._entry = entry
        self._loaded: set[str] = set()
        self._live: set[str] = set()  # and of a kind that is exported
        self._links: set[LinkKey] = set()
        self._values: dict[tuple[str, str], Value | None] = {}
        self._later: dict[tuple[str, str], Write] = {}

    def load(self, ids: Iterable[str]) -> None:
        wanted = set(ids) - self._loaded
        self._loaded |= wanted
        for record in self.transaction.history(wanted) if wanted else ():
            if record.operation.item in wanted:
                self._take(record)

    def value(self, item: str, name: str) -> Value | None:
        return self._values.get((item, name.casefold()))

    def last_write(self, item: str, name: str) -> Write | None:
        """The latest write to the field since the export, if there is one."""
        return self._later.get((item, name.casefold()))

    def had_row(self, item: str) -> bool:
        return item in self._live and self.value(item, PLACEHOLDER) is None

    def had_link(self, link: LinkKey) -> bool:
        return link in self._links and link.start in self._live and link.end in self._live

    def _take(self, record: Recorded) -> None:
        operation = record.operation
        fields = {(operation.item, name.casefold()): new for name, (_, new) in operation.fields.items()}
        if record.header.seq > self._entry:
            file = operation.source.file if operation.source else ""
            self._later |= {field: Write(value, file, record) for field, value in fields.items()}
            return
        self._values |= fields
        if operation.verb == "add" and operation.kind in self._left_out_kinds:
            self._left_out.add(operation.item)
        if operation.item in self._left_out:
            return
        if operation.verb == "reinstate" or (operation.verb == "add" and not KINDS[operation.kind].managed):
            self._live.add(operation.item)
        elif operation.verb == "retire":
            self._live.discard(operation.item)
        elif operation.verb == "link":
            self._links.add(operation.link)
        elif operation.verb == "unlink":
            self._links.discard(operation.link)
