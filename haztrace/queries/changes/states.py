"""Where some hazards stand in one state of the log, to set beside another."""

from collections.abc import Collection

from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.changes.concerned import worst_severity
from haztrace.queries.changes.impact_results import HazardState
from haztrace.queries.items import judged_items


def hazard_states(transaction: Transaction, ids: Collection[str]) -> dict[str, HazardState]:
    """Leaves out any id that is no live hazard in this state."""
    nodes = {node.id: node for node in live_nodes(transaction, ids) if node.kind == "Hazard"}
    matrix = transaction.matrix()
    return {
        item.id: HazardState(
            item.verdict,
            item.status,
            worst_severity(matrix, [nodes[item.id]]),
            item.initial_risk,
            item.residual_risk,
            None,
            None,
            None,
        )
        for item in judged_items(transaction, nodes.values())
    }


def live_nodes(transaction: Transaction, ids: Collection[str]) -> list[Node]:
    return [node for node in transaction.graph.nodes(ids).values() if not node.retired]
