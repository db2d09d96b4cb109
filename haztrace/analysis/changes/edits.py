"""What a change would write: its proposed edits, and what its attached files say."""

import json
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from haztrace.errors import InputError
from haztrace.graph_schema.areas.changes import version_named
from haztrace.graph_schema.kinds import field_named
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node, fingerprint
from haztrace.graph_schema.values import Value, parse_value

ATTACHED = "attached"  # the step whose record is an Attachment
VERSION_FIELDS = ("version", "hardware_version")


class Edit(NamedTuple):
    """One field of one item. Values are text, and empty where the field is."""

    item: str
    field: str
    old: str
    new: str

    def value(self, kind: str, matrix: Matrix) -> Value | None:
        """The new value. Text that the field refuses is left for the implementation to report."""
        try:
            return parse_value(field_named(kind, self.field), self.new, matrix)
        except InputError:
            return self.new

    def is_material(self, kind: str) -> bool:
        """Whether it changes the meaning of an item of that kind."""
        return fingerprint(kind, {self.field: self.old}) != fingerprint(kind, {self.field: self.new})


@dataclass(frozen=True)
class Attachment(ABC):
    """The import of some files, planned when they were attached and kept until the change is implemented.

    The names of the fields are keys of the step's record in the journal, so they cannot change.
    """

    step: str = ""  # empty where nothing is attached
    files: Sequence[str] = ()
    lines: Sequence[str] = ()  # the operations
    edited: Sequence[str] = ()  # the items whose meaning or signed fields they change
    reshaped: Sequence[str] = ()  # those that they add, retire or reinstate, or under which they link or unlink
    signed: Sequence[str] = ()  # those of `reshaped` at which that ends an approval
    brought: Sequence[str] = ()  # the targets that the change has only through them

    @property
    @abstractmethod
    def edits(self) -> frozenset[Edit]:
        """What the files write to the items of `edited`."""

    @abstractmethod
    def rows(self) -> Iterator[Edit]:
        """All that the files write, links and new items too, for people to read."""


def spelling(node: Node, field: str) -> str:
    """The name of the field as the item has it, which may differ in case. An older log may also have 'Review date'."""
    for name in node.fields:
        if name.casefold() == field.casefold():
            return name
    for name in node.fields:
        if field_named(node.kind, name).name == field:
            return name
    return field


def field_meant(node: Node, typed: str) -> str:
    """'Firmware' is the `version` of equipment, unless it has a field of that name."""
    if node.kind not in ("Component", "ConfigItem") or spelling(node, typed) in node.fields:
        return typed
    return version_named(typed) or typed


def text_of(node: Node, field: str) -> str:
    """The value of a field as text, which is empty if the item has none."""
    return str(node.fields.get(spelling(node, field), ""))


def record_of(step: Node) -> dict[str, Any]:
    """What was written down with a step of a change."""
    record: dict[str, Any] = json.loads(text_of(step, "record") or "{}")
    return record
