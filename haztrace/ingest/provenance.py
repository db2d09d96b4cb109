"""What the journal knows about where values came from, so that an import never undoes newer work."""

from collections.abc import Collection
from typing import NamedTuple

from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.values import Value
from haztrace.platform.store import Recorded, Transaction


class Overtaken(NamedTuple):
    by: str
    files_value: Value | None  # what the file said when it was last imported


class Provenance:
    def __init__(self, transaction: Transaction, ids: Collection[str]) -> None:
        self.unlinked_by: dict[LinkKey, str] = {}
        self._writes: dict[tuple[str, str], list[Recorded]] = {}
        for record in transaction.history(ids) if ids else ():
            if record.operation.verb == "link":
                self.unlinked_by.pop(record.operation.link, None)
            elif record.operation.verb == "unlink" and not _file(record):  # a file may put back what a file removed
                self.unlinked_by[record.operation.link] = _describe(record)
            for name in record.operation.fields:
                self._writes.setdefault((record.operation.item, name), []).append(record)

    def has_written(self, file: str, item: str, name: str) -> bool:
        return any(_file(record) == file for record in self._writes.get((item, name), ()))

    def overtaken(self, file: str, item: str, name: str) -> Overtaken | None:
        """Who has set the field since this file did. A new file takes over from other files, never from a person."""
        writes = self._writes.get((item, name), [])
        imports = [record for record in writes if _file(record)]
        base = [record for record in imports if _file(record) == file] or imports
        files_value = base[-1].operation.fields[name][1] if base else None
        if not writes or writes[-1].operation.fields[name][1] == files_value:
            return None
        return Overtaken(_describe(writes[-1]), files_value)


def _file(record: Recorded) -> str:
    return record.operation.source.file if record.operation.source else ""


def _describe(record: Recorded) -> str:
    return f"{record.header.who} on {record.header.time[:10]}" + (f" from {_file(record)}" if _file(record) else "")
