"""What the journal knows about where values came from, so that an import never undoes newer work."""

from collections.abc import Collection
from typing import NamedTuple

from haztrace.errors import Problem, option
from haztrace.graph_schema.records import Edge, LinkKey, Node
from haztrace.graph_schema.text import excerpt
from haztrace.graph_schema.values import Value
from haztrace.platform.change_sets import Source
from haztrace.platform.store import Recorded, Transaction


class LaterEdit(NamedTuple):
    by: str
    files_value: Value | None  # what the file said when it was last imported


class Provenance:
    def __init__(self, transaction: Transaction, ids: Collection[str]) -> None:
        self.unlinked_by: dict[LinkKey, str] = {}
        self.retired_by_a_file: set[str] = set()
        self._writes: dict[tuple[str, str], list[Recorded]] = {}
        for record in transaction.history(ids) if ids else ():
            if record.operation.verb == "link":
                self.unlinked_by.pop(record.operation.link, None)
            elif record.operation.verb == "unlink" and not _file(record):  # a file may put back what a file removed
                self.unlinked_by[record.operation.link] = describe(record)
            elif record.operation.verb == "retire" and _file(record):
                self.retired_by_a_file.add(record.operation.item)
            elif record.operation.verb == "reinstate":
                self.retired_by_a_file.discard(record.operation.item)
            for name in record.operation.fields:
                self._writes.setdefault((record.operation.item, name), []).append(record)

    def titled_by(self, item: str) -> set[Source]:
        """The tables that have ever given the item its title."""
        sources = (record.operation.source for record in self._writes.get((item, "title"), ()))
        return {source._replace(row=0) for source in sources if source}

    def later_edit(self, file: str, item: str, name: str) -> LaterEdit | None:
        """Who has set the field since this file did. A new file takes over from other files, never from a person."""
        writes = self._writes.get((item, name), [])
        imports = [record for record in writes if _file(record)]
        base = [record for record in imports if _file(record) == file] or imports
        files_value = base[-1].operation.fields[name][1] if base else None
        if not writes or writes[-1].operation.fields[name][1] == files_value:
            return None
        return LaterEdit(describe(writes[-1]), files_value)


def table_of(record: Node | Edge) -> Source:
    return Source(record.source_file, record.source_sheet, 0)


def _file(record: Recorded) -> str:
    return record.operation.source.file if record.operation.source else ""


def describe(record: Recorded) -> str:
    return f"{record.header.who} on {record.header.time[:10]}" + (f" from {_file(record)}" if _file(record) else "")


def conflict(edit: str, in_file: str) -> Problem:
    """The refusal of a value that the file changes after someone else has. `edit` says who set it to what."""
    return Problem(
        f"conflict: {edit}, but the file now says '{excerpt(in_file)}'.",
        "Make the two agree, or add " + option("overwrite") + " to take the file's value.",
    )
