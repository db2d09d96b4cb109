"""What an item remembers of its own past. Replay derives it, so that a verdict needs the graph and not the journal."""

import json
from typing import NamedTuple

from haztrace.graph_schema.areas.changes import version_named
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.graph_schema.values import Value

_UNIT_FIELDS = ("version", "hardware_version", "model", "installed", "removed")


class LostLink(NamedTuple):
    """A link that was removed, or that no longer counts because one of its ends was retired."""

    start: str
    type: str
    end: str
    linked_seq: int
    linked_at: str
    lost_seq: int
    changed_seq: int  # the last change to its start, while it was linked
    changed_at: str

    @property
    def key(self) -> LinkKey:
        return LinkKey(self.start, self.type, self.end)


class UnitRevision(NamedTuple):
    """What one entry of the journal did to a unit's versions and dates."""

    seq: int
    day: str
    verb: str
    values: dict[str, Value | None]


def removed_links(node: Node) -> list[LostLink]:
    """The links to or from the item that were removed, and have not been made again."""
    return [LostLink(*row) for row in json.loads(node.unlinked)] if node.unlinked else []


def set_removed_links(node: Node, links: list[LostLink]) -> None:
    """Replace what `removed_links` gives."""
    node.unlinked = json.dumps(links) if links else ""


def unit_revisions(unit: Node) -> list[UnitRevision]:
    """Oldest first."""
    return [UnitRevision(*row) for row in json.loads(unit.revisions or "[]")]


def add_unit_revision(unit: Node, revision: UnitRevision) -> None:
    """Keep what bears on the unit's versions. A plain table or an old log may call a version 'Firmware'."""
    values = {}
    for name, value in revision.values.items():
        field = version_named(name)
        if field is None or field in unit.fields:
            field = name.casefold()
        if field in _UNIT_FIELDS:
            values[field] = value
    if values or revision.verb != "edit" or not unit.revisions:
        unit.revisions = json.dumps([*unit_revisions(unit), revision._replace(values=values)])
