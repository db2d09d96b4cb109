"""What a change would write: its proposed edits, and what its attached files say."""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from haztrace.errors import ConflictError, InputError
from haztrace.graph_schema.areas.changes import version_named
from haztrace.graph_schema.kinds import field_named
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node, fingerprint
from haztrace.graph_schema.values import Value, parse_value
from haztrace.platform.changes import ChangeSet, Operation
from haztrace.platform.journal import seal
from haztrace.platform.projection import Projection
from haztrace.platform.store import Transaction

ATTACHED = "attached"  # the step whose record is an Attachment


class Edit(NamedTuple):
    """Values are text, and empty where the field is."""

    item: str
    field: str
    old: str
    new: str

    def value(self, kind: str, matrix: Matrix) -> Value | None:
        """The new value. Text that the field refuses is left for the implementation to report."""
        with suppress(InputError):
            return parse_value(field_named(kind, self.field), self.new, matrix)
        return self.new

    def is_material(self, kind: str) -> bool:
        return fingerprint(kind, {self.field: self.old}) != fingerprint(kind, {self.field: self.new})


def edits_in(operation: Operation) -> Iterator[Edit]:
    for name, values in operation.fields.items():
        yield Edit(operation.item, name, *("" if value is None else str(value) for value in values))


@dataclass(frozen=True)
class Attachment:
    """The import of some files, planned when they were attached and kept until the change is implemented."""

    step: str = ""
    files: Sequence[str] = ()
    lines: Sequence[str] = ()  # the operations
    edited: Sequence[str] = ()  # the items whose meaning or signed fields they change
    reshaped: Sequence[str] = ()  # those that they add, retire or reinstate, or under which they link or unlink
    signed: Sequence[str] = ()  # those of `reshaped` at which that ends an approval
    brought: Sequence[str] = ()  # the targets that the change has only through them

    @cached_property
    def operations(self) -> list[Operation]:
        return list(map(Operation.from_line, self.lines))

    @cached_property
    def edits(self) -> frozenset[Edit]:
        edited = set(self.edited)
        return frozenset(edit for one in self.operations if one.item in edited for edit in edits_in(one))

    def misfits(self, transaction: Transaction) -> Iterator[str]:
        """Why the operations no longer fit the log, if so."""
        if not self.lines:
            return
        graph, operations = transaction.graph, self.operations
        nodes = graph.nodes(item for operation in operations for item in (operation.item, operation.to) if item)
        edges = graph.edges_from(operation.item for operation in operations if operation.is_on_link)
        try:
            Projection(nodes, edges).apply(seal(ChangeSet("", "", operations, 0), transaction.head, transaction.now()))
        except ConflictError as error:
            cause = str(error).rsplit(". ", 1)[0]
            yield f"The log has moved since {listing(self.files)} was attached: {cause}. Attach it again, or drop it."

    def rows(self) -> Iterator[Edit]:
        """All that it writes, for people to read."""
        for one in self.operations:
            if one.is_on_link:
                yield Edit(one.item, one.type, *((one.to, "") if one.verb == "unlink" else ("", one.to)))
            elif one.kind:
                yield Edit(one.item, f"new {one.kind}", "", str(one.fields.get("title", ("", ""))[1]))
            elif one.verb == "edit":
                yield from edits_in(one)
            else:
                yield Edit(one.item, "retired", *(("no", "yes") if one.verb == "retire" else ("yes", "no")))


def spelling(node: Node, field: str) -> str:
    return next((name for name in node.fields if name.casefold() == field.casefold()), field)


def field_meant(node: Node, typed: str) -> str:
    """'Firmware' is the `version` of equipment, unless it has a field of that name."""
    version = version_named(typed) if node.kind in ("Component", "ConfigItem") else None
    return version if version and spelling(node, typed) not in node.fields else typed


def text_of(node: Node, field: str) -> str:
    return str(node.fields.get(spelling(node, field), ""))


def record_of(step: Node) -> dict[str, Any]:
    record: dict[str, Any] = json.loads(text_of(step, "record") or "{}")
    return record
