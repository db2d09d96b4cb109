"""Loading the versions of the equipment that hazards depend on."""

from collections import defaultdict
from collections.abc import Iterator

from haztrace.analysis.changes.impact_rule import upwards
from haztrace.analysis.evidence.configurations import Build
from haztrace.analysis.evidence.past import known_item, lost_into, made_after
from haztrace.analysis.evidence.replacements import past_equipment_changes
from haztrace.analysis.monitoring.demonstration import Version
from haztrace.analysis.monitoring.stored_values import parse_day_number
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.areas.changes import VERSION_NAMES
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.library import cypher, find_nodes
from haztrace.queries.traversal import Traversal


def versions_by_hazard(transaction: Transaction, until: int, with_unchanged: bool) -> dict[str, list[Version]]:
    """Those that have replaced another version by the day `until` and, if asked, those of the other designs too."""
    nodes = find_nodes(transaction.graph, "monitoring/versioned")
    changed = _days_changed(transaction, [node.id for node in nodes if node.changed_seq], until)
    for node, day in _replacements(transaction, until):
        changed[node.id] = max(day, changed.get(node.id, 0))
        nodes = [node, *(other for other in nodes if other.id != node.id)]
    nodes = [node for node in nodes if node.id in changed or (with_unchanged and node.kind == "Component")]
    traversal = Traversal(transaction, nodes)
    traversal.load_impact([node.id for node in nodes])
    versions = defaultdict(list)
    for node in nodes:
        name = str(node.fields.get("version") or node.fields.get("hardware_version") or node.id)
        above = reach([node.id], lambda item: upwards(traversal.found, item))
        for hazard in traversal.of_kind(above, "Hazard"):
            versions[hazard].append(Version(node.id, name, changed.get(node.id)))
    return dict(versions)


def _replacements(transaction: Transaction, until: int) -> Iterator[tuple[Node, int]]:
    """Each component, or unit at another version, that had taken the place of another by `until`, with its day."""
    if not transaction.graph.query(cypher("monitoring/any_lost_component")):
        return
    graph = kept_graph(transaction)
    replaced = [(one.node, one.node.changed_at) for one in past_equipment_changes(graph) if one.in_place_of]
    for node, time in [*replaced, *_swapped_units(graph)]:
        day = parse_day_number(time[:10])
        if day <= until:
            yield node, day


def _swapped_units(graph: Subgraph) -> Iterator[tuple[Node, str]]:
    for design in graph.nodes.values():
        if design.kind != "Component":
            continue
        for lost in lost_into(graph, design.id, ("INSTANCE_OF",)):
            old = Build.of(known_item(graph, lost.start).fields)
            for link in made_after(graph, lost, design.id):
                unit = graph.nodes[link.key.start]
                if not Build.of(unit.fields).agrees_with(old):
                    yield unit, link.linked_at


def _days_changed(transaction: Transaction, ids: list[str], until: int) -> dict[str, int]:
    """Stating a version for the first time is no change."""
    days = {}
    for header, operation in transaction.history(ids) if ids else ():
        day = parse_day_number(header.time[:10])
        for name, (old, _) in operation.fields.items():
            if name in VERSION_NAMES and old is not None and day <= until:
                days[operation.item] = day
    return days
