"""Suspect links, and what changed at their ends since someone last vouched for them."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from haztrace.graph_schema.kinds import PLACEHOLDER, field_named
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.graph_schema.values import Value
from haztrace.platform.store import Recorded, Transaction
from haztrace.queries.library import cypher
from haztrace.queries.traversal import items_of
from haztrace.queries.views import natural


class Rewording(NamedTuple):
    item: str
    field: str
    old: Value | None
    new: Value | None
    who: str  # of the latest edit
    time: str
    why: str


def suspect_links(transaction: Transaction) -> list[LinkKey]:
    rows = transaction.graph.query(cypher("browsing/suspect_links"))
    suspect = [LinkKey(row["from_id"], row["type"], row["to_id"]) for row in rows]
    return sorted(suspect, key=lambda link: (natural(link.start), link.type, natural(link.end)))


def rewordings(transaction: Transaction, links: Collection[LinkKey]) -> dict[LinkKey, list[Rewording]]:
    nodes = transaction.graph.nodes(items_of(links))
    edits: dict[str, list[tuple[int, Recorded]]] = defaultdict(list)
    vouched: dict[LinkKey, int] = {}
    for position, record in enumerate(transaction.history(nodes)):
        operation = record.operation
        if operation.is_on_link:
            vouched[operation.link] = position
        elif operation.verb == "edit" and PLACEHOLDER not in operation.fields:
            edits[operation.item].append((position, record))
    return {
        link: [
            change
            for end in dict.fromkeys((link.start, link.end))
            for change in _net_changes(nodes[end], [record for at, record in edits[end] if at > vouched[link]])
        ]
        for link in links
    }


def _net_changes(node: Node, records: Sequence[Recorded]) -> list[Rewording]:
    changes: dict[str, Rewording] = {}
    for header, operation in records:
        for name, (old, new) in operation.fields.items():
            first = changes[name].old if name in changes else old
            changes[name] = Rewording(node.id, name, first, new, header.who, header.time, header.why)
    return [one for one in changes.values() if one.old != one.new and field_named(node.kind, one.field).meaningful]
