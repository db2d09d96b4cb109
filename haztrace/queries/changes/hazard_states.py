"""Where some hazards stand in one state of the log, to set beside another."""

from collections.abc import Collection

from haztrace.analysis.changes.impact_summary import worst_severity
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.changes.impact_results import HazardState
from haztrace.queries.fault_trees.loading import hazard_studies
from haztrace.queries.fault_trees.quantifying import hazard_rates
from haztrace.queries.fault_trees.results import TreeRate
from haztrace.queries.hazards.life_cycles import with_verdicts

_SECONDS_A_TREE = 20


def hazard_states(transaction: Transaction, ids: Collection[str]) -> dict[str, HazardState]:
    """Leaves out any id that is no live hazard in this state."""
    nodes = {node.id: node for node in live_nodes(transaction, ids) if node.kind == "Hazard"}
    matrix = transaction.matrix()
    rates = {row.hazard: row for row in hazard_rates(hazard_studies(transaction, list(nodes)), _SECONDS_A_TREE)}
    return {
        item.id: HazardState(
            item.verdict,
            item.status,
            worst_severity(matrix, [nodes[item.id]]),
            item.initial_risk,
            item.residual_risk,
            *_against_target(rates.get(item.id)),
            limit=rates[item.id].limit if item.id in rates else None,
        )
        for item in with_verdicts(transaction, nodes.values())
    }


def _against_target(tree: TreeRate | None) -> tuple[float | None, float | None, bool | None, str | None]:
    if tree is None:
        return None, None, None, None
    return tree.rate, tree.target, {"met": True, "missed": False}.get(tree.standing), tree.problem


def live_nodes(transaction: Transaction, ids: Collection[str]) -> list[Node]:
    """Those of the items that are in the log and not retired."""
    return [node for node in transaction.graph.nodes(ids).values() if not node.retired]
