"""The links and passes that a change will put in doubt, worked out before it is made."""

from collections.abc import Collection, Mapping

from haztrace.analysis.evidence.runs import EQUIPMENT_UPWARDS
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.records import LinkKey, Node, changed_ends


def suspect_afterwards(graph: Subgraph, altered: Mapping[str, Node]) -> list[LinkKey]:
    """`altered` holds each changed item as it will be."""

    def will_be(item: str) -> Node:
        return altered.get(item) or graph.nodes[item]

    touched = (edge for link, edge in graph.edges.items() if link.start in altered or link.end in altered)
    return [edge.key for edge in touched if changed_ends(edge, will_be(edge.key.start), will_be(edge.key.end))]


def resting_on_equipment(graph: Subgraph, changed: Collection[str]) -> set[str]:
    """The designs, requirements and mitigations that have changed equipment behind them."""
    equipment = [item for item in changed if graph.nodes[item].kind in ("Component", "ConfigItem")]
    parts = reach(equipment, lambda item: graph.starts(item, ("PART_OF",)))
    return reach(parts, lambda item: graph.ends(item, EQUIPMENT_UPWARDS))
