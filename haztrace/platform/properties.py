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
_NOT_FIELDS = frozenset({*DERIVED, *_ALWAYS_STORED, *_STORED_WHEN_SET, "type"})  # kglite adds `type` to every node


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
    fields = {}
    for name, value in properties.items():
        if name not in _NOT_FIELDS and value != "":
            fields[name.removeprefix(CUSTOM_PREFIX)] = value
    get = properties.get
    return Node(
        get("id", ""),
        get("kind", ""),
        fields,
        get("retired", False),
        get("fingerprint", ""),
        get("first_fingerprint", ""),
        get("added_seq", 0),
        get("changed_seq", 0),
        get("changed_at", ""),
        get("run_from", 0.0),
        get("run_until", 0.0),
        get("source_file", ""),
        get("source_sheet", ""),
        get("retired_seq", 0),
        get("unlinked", ""),
        get("revisions", ""),
        get("unit_ids", ""),
    )


def node_labels(node: Node) -> tuple[str, str]:
    """A retired item gives up the label of its kind, so that `MATCH (h:Hazard)` finds the live ones."""
    return "Item", "Retired" if node.retired else KINDS[node.kind].name


def edge_properties(edge: Edge) -> dict[str, Any]:
    return {
        "start_fingerprint": edge.start_fingerprint,
        "end_fingerprint": edge.end_fingerprint,
        "linked_seq": edge.linked_seq,
        "linked_at": edge.linked_at,
        "source_file": edge.source_file,
        "source_sheet": edge.source_sheet,
    }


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
