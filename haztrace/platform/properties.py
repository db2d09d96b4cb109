"""Items and links as graph properties, and back."""

import math
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from haztrace.graph_schema.kinds import KINDS, PLACEHOLDER
from haztrace.graph_schema.records import Edge, LinkKey, Node, changed_ends

# kglite gives some names a meaning of its own (type, name, label) and hides others (updated_at, modified_by).
CUSTOM_PREFIX = "custom_"
_STORED_WHEN_SET = (
    "first_fingerprint",
    "changed_seq",
    "changed_at",
    "run_from",
    "run_until",
    "source_file",
    "source_sheet",
    "retired_seq",
    "unlinked",
    "revisions",
    "unit_ids",
)
_ALWAYS_STORED = ("id", "kind", "retired", "fingerprint", "added_seq")
# A cache that queries/derived keeps. They are no part of a Node, so no rule can read an outdated one.
DERIVED = (
    "verdict",
    "verdict_since",
    "verdict_until",
    "status",
    "needs_review",
    "old_approval",
    "initial_risk",
    "residual_risk",
    "safety_critical",
)
_NOT_FIELDS = frozenset(DERIVED)


def node_properties(node: Node) -> dict[str, Any]:
    declared = KINDS[node.kind].fields
    properties: dict[str, Any] = {"title": ""}  # kglite invents a title where there is none
    for name, value in node.fields.items():
        properties[name if name in declared or name == PLACEHOLDER else CUSTOM_PREFIX + name] = value
        if name in declared and declared[name].was_custom:
            properties[CUSTOM_PREFIX + name] = value
    for name in _ALWAYS_STORED:
        properties[name] = getattr(node, name)
    for name in _STORED_WHEN_SET:
        if value := getattr(node, name):
            properties[name] = value
    return properties


def node_from(properties: Mapping[str, Any]) -> Node:
    fields = dict(properties)
    take = fields.pop
    take("type", None)  # kglite adds it to every map of properties
    node = Node(
        take("id", ""),
        take("kind", ""),
        fields,
        take("retired", False),
        take("fingerprint", ""),
        take("first_fingerprint", ""),
        take("added_seq", 0),
        take("changed_seq", 0),
        take("changed_at", ""),
        take("run_from", 0.0),
        take("run_until", 0.0),
        take("source_file", ""),
        take("source_sheet", ""),
        take("retired_seq", 0),
        take("unlinked", ""),
        take("revisions", ""),
        take("unit_ids", ""),
    )
    node.fields = {
        name.removeprefix(CUSTOM_PREFIX): value
        for name, value in fields.items()
        if value != "" and name not in _NOT_FIELDS
    }
    return node


def node_labels(node: Node) -> tuple[str, str]:
    """A retired item gives up the label of its kind, so that `MATCH (h:Hazard)` finds the live ones."""
    return "Item", "Retired" if node.retired else KINDS[node.kind].name


def edge_properties(edge: Edge) -> dict[str, Any]:
    return dict(zip(Edge._fields[1:], edge[1:], strict=True))


def derived_link_properties(edge: Edge, nodes: Mapping[str, Node]) -> dict[str, bool]:
    """What a link says about its ends, for users' own Cypher."""
    start = nodes[edge.key.start]
    end = nodes[edge.key.end]
    return {"suspect": bool(changed_ends(edge, start, end)), "live": not start.retired and not end.retired}


def edge_from(row: Mapping[str, Any]) -> Edge:
    """From a query's columns `from_id`, `type`, `to_id` and `link`."""
    link = row["link"]
    return Edge(
        LinkKey(row["from_id"], row["type"], row["to_id"]),
        link.get("start_fingerprint", "missing"),
        link.get("end_fingerprint", "missing"),
        link.get("linked_seq", 0),
        link.get("linked_at", ""),
        link.get("source_file", ""),
        link.get("source_sheet", ""),
    )


def holds_at(properties: Mapping[str, Any], now: datetime) -> bool:
    """Whether the clock is still within the time for which an item's derived properties were worked out."""
    since: float = properties.get("verdict_since", -math.inf)
    until: float = properties.get("verdict_until", math.inf)
    return since < now.timestamp() < until
