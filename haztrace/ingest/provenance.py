"""What the journal knows about where values came from, so that an import never undoes a person's edit."""

from collections.abc import Collection

from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.values import Value
from haztrace.platform.journal import Header
from haztrace.platform.store import Transaction

ItemField = tuple[str, str]


class Provenance:
    def __init__(self, transaction: Transaction, ids: Collection[str]) -> None:
        self.edited_by: dict[ItemField, Header] = {}  # fields whose present value was set by hand
        self.unlinked_by: dict[LinkKey, Header] = {}
        self.last_imported: dict[ItemField, Value | None] = {}
        for header, operation in transaction.history(ids) if ids else ():
            if operation.verb == "unlink":
                self.unlinked_by[operation.link] = header
            for name, (_, new) in operation.fields.items():
                place = (operation.item, name)
                if operation.source:
                    self.edited_by.pop(place, None)
                    self.last_imported[place] = new
                else:
                    self.edited_by[place] = header


def by_whom(header: Header) -> str:
    return f"{header.who} on {header.time[:10]}"
