"""Operations, and the change sets that group them into one write."""

import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, get_args

from haztrace.errors import field_name
from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.values import Value

Verb = Literal["configure", "add", "edit", "retire", "reinstate", "link", "unlink", "review"]
FieldChanges = dict[str, tuple[Value | None, Value | None]]  # name: (old, new)

THE_LOG = ""  # the item of a `configure` operation
KEPT_FILES = "\tkept files"  # starts the item of a `configure` operation that keeps a file; no id has a tab
ROW_ORDER = "\trow order"  # the item of a `configure` operation that lists the made-up ids of imported tables
REJECTED_LINKS = "\trejected links"  # the item of a `configure` operation that rejects a suggested link
REPORT_RECORDS = "\treports"  # the item of a `configure` operation that signs or issues a report
_READ_BY_LINE = (".xml", ".reqif", ".reqifz", ".yaml", ".yml")
_VERBS = frozenset(get_args(Verb))
_LINK_VERBS = frozenset({"link", "unlink", "review"})
_ENCODED_TOGETHER = 1000

to_line = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), allow_nan=False, check_circular=False).encode


class Source(NamedTuple):
    """The place in an imported file that an operation came from."""

    file: str
    sheet: str
    row: int

    def __str__(self) -> str:
        sheet = f", sheet '{self.sheet}'" if self.sheet else ""
        unit = "line" if not sheet and self.file.lower().endswith(_READ_BY_LINE) else "row"
        place = f", {unit} {self.row}" if self.row else ""
        return f"{self.file}{sheet}{place}"


@dataclass(slots=True)  # never changed, but a frozen one takes four times as long to make
class Operation:
    """The smallest step in the journal: it changes one item, one link or the log's settings."""

    verb: Verb
    item: str  # for a link, its start
    kind: str = ""
    fields: FieldChanges = field(default_factory=dict)
    type: str = ""
    to: str = ""
    source: Source | None = None

    @classmethod
    def on_link(cls, verb: Verb, link: LinkKey, source: Source | None = None) -> "Operation":
        return cls(verb, link.start, type=link.type, to=link.end, source=source)

    @property
    def is_on_link(self) -> bool:
        return self.verb in _LINK_VERBS

    @property
    def keeps_a_file(self) -> bool:
        """Whether it only stores an imported file, which is no change to anything that users see."""
        return self.item.startswith(KEPT_FILES)

    @property
    def is_aside(self) -> bool:
        """Whether it only keeps a file or a note, such as a rejected suggestion, and changes no item or setting."""
        return self.keeps_a_file or self.item in (REJECTED_LINKS, REPORT_RECORDS, ROW_ORDER)

    @property
    def link(self) -> LinkKey:
        return LinkKey(self.item, self.type, self.to)

    def to_line(self) -> str:
        return to_line(self._as_json())

    def _as_json(self) -> dict[str, object]:
        line: dict[str, object] = {"op": self.verb, "item": self.item}
        if self.kind:
            line["kind"] = self.kind
        if self.fields:
            line["fields"] = self.fields
        if self.type:
            line["type"] = self.type
        if self.to:
            line["to"] = self.to
        if self.source:
            line["source"] = self.source
        return line

    @classmethod
    def from_line(cls, line: str) -> "Operation":
        """Raises ValueError for anything that to_line did not write."""
        try:
            data = json.loads(line)
            fields = {name: (old, new) for name, (old, new) in data.pop("fields", {}).items()}
            source = Source(*data.pop("source")) if "source" in data else None
            values = [value for change in fields.values() for value in change if value is not None]
            if (
                data["op"] in _VERBS
                and _all_are(str, [*data.values(), *(source or ())[:2]])
                and _all_are((str, float), values)
            ):
                return cls(data.pop("op"), fields=fields, source=source, **data)
        except (AttributeError, KeyError, TypeError, RecursionError):
            pass
        raise ValueError("not an operation")


def to_lines(operations: Sequence[Operation]) -> list[str]:
    """The line of each operation. Encoding many as one list, and cutting that up, takes half the time.

    No text can look like the start of an operation, because JSON escapes its quotation marks and line breaks.
    """
    lines = []
    for start in range(0, len(operations), _ENCODED_TOGETHER):
        listed = to_line([operation._as_json() for operation in operations[start : start + _ENCODED_TOGETHER]])
        lines += listed[1:-1].replace(',{"op":"', '\n{"op":"').split("\n")
    return lines


def _all_are(types: type | tuple[type, ...], values: list[Any]) -> bool:
    return all(isinstance(value, types) for value in values)


@dataclass(frozen=True)
class ChangeSet:
    """The operations of one write. Once stored, it is one entry of the journal."""

    who: str
    why: str
    operations: Sequence[Operation]
    based_on: int  # the journal position that the author saw
    uid: str = field(default_factory=lambda: os.urandom(16).hex())  # lets a retry see that the first try got through


def clashes(mine: Sequence[Operation], theirs: Sequence[Operation]) -> Iterator[str]:
    """Name each field, link or item that `mine` depends on and that the later operations, `theirs`, changed."""
    fields = {(other.item, name) for other in theirs for name in other.fields}
    edited = {other.item for other in theirs if other.verb == "edit"}
    links = {other.link for other in theirs if other.is_on_link}
    for operation in mine:
        for name in operation.fields:
            if (operation.item, name) in fields:
                yield field_name(name) + f" of {operation.item or 'the log'}"
        if operation.is_on_link and operation.link in links:
            yield f"the link {operation.link}"
        if operation.verb == "review":  # a review confirms only what the reviewer saw
            yield from sorted(edited & {operation.item, operation.to})
