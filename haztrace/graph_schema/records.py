"""Items and links as the graph holds them."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from haztrace.graph_schema.kinds import PLACEHOLDER, field_named
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.values import Value

LONG_AGO = -1e12  # the earliest that a run with no known date can have happened


@dataclass(slots=True)
class Node:
    id: str
    kind: str
    fields: dict[str, Value]
    retired: bool = False
    fingerprint: str = ""  # empty for a placeholder
    first_fingerprint: str = ""  # of the real item that replaced a placeholder
    added_seq: int = 0  # journal positions
    changed_seq: int = 0  # zero until a meaningful field changes
    changed_at: str = ""
    run_from: float = 0.0  # a test run happened between these two instants, in epoch seconds
    run_until: float = 0.0
    source_file: str = ""  # the last file that wrote it
    source_sheet: str = ""
    retired_seq: int = 0
    unlinked: str = ""  # these two are JSON, which item_history.py reads
    revisions: str = ""
    unit_ids: str = ""  # the units of a test run, one on each line, even if they have been retired or unlinked

    @property
    def title(self) -> str:
        return str(self.fields.get("title", ""))

    @property
    def is_placeholder(self) -> bool:
        return PLACEHOLDER in self.fields

    @property
    def is_undated(self) -> bool:
        return self.run_from == LONG_AGO

    @property
    def is_heading(self) -> bool:
        return self.kind == "Requirement" and self.fields.get("is_heading") == "yes"

    def day(self, name: str = "date") -> str:
        """The day in a declared date field, as 2025-03-31, or nothing. A field of plain text needs parsing instead."""
        return str(self.fields.get(name, ""))[:10]


class LinkKey(NamedTuple):
    start: str
    type: str
    end: str

    def __str__(self) -> str:
        return f"{self.start} {self.type} {self.end}"


class Edge(NamedTuple):
    key: LinkKey
    start_fingerprint: str
    end_fingerprint: str
    linked_seq: int = 0  # when an evidence link was first made
    linked_at: str = ""
    source_file: str = ""
    source_sheet: str = ""


def digest(parts: Iterable[str]) -> str:
    """A short checksum of some texts. Signed steps in existing logs hold these, so it must never change."""
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:16]


def fingerprint(kind: str, fields: dict[str, Value], *, as_released: bool = False) -> str:
    """A digest of the meaningful fields that ignores how their text is spaced.

    With `as_released`, a field that was once a custom one counts too, as it did in digests that were signed then.
    """
    if PLACEHOLDER in fields:
        return ""
    parts = []
    for name, value in fields.items():
        field = field_named(kind, name)
        if field.meaningful or (as_released and field.was_custom):
            parts.append(f"{name}\t{' '.join(str(value).split())}")
    return digest(sorted(parts))


def changed_ends(edge: Edge, start: Node, end: Node) -> list[str]:
    """The ids that changed since the link was made or last reviewed. Any makes the link suspect."""
    changed = []
    if LINK_TYPES[edge.key.type].can_be_suspect:
        if (edge.start_fingerprint or start.first_fingerprint) != start.fingerprint:
            changed.append(start.id)
        if (edge.end_fingerprint or end.first_fingerprint) != end.fingerprint:
            changed.append(end.id)
    return changed
