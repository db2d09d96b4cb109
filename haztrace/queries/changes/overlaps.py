"""Other open changes that meet this one."""

from collections import defaultdict
from collections.abc import Collection

from haztrace.analysis.changes.spread import affected_by
from haztrace.platform.properties import node_from
from haztrace.platform.store import Transaction
from haztrace.queries.changes.dossier import OPEN, dossiers
from haztrace.queries.changes.impact_results import Overlap
from haztrace.queries.changes.reach import Reach
from haztrace.queries.changes.scout import Scout
from haztrace.queries.library import cypher
from haztrace.queries.results import Rows
from haztrace.queries.views import in_order

MOST_TARGETS = 1000


def overlapping_changes(reach: Reach, own: Collection[str]) -> tuple[Rows[Overlap], list[str]]:
    """Those that target anything touched and, for a change, those that reach one of its hazards; then warnings."""
    graph, transaction = reach.graph, reach.scout.transaction
    shared, warnings = defaultdict(set), []
    for item in reach.trail.came_from:
        for change in graph.starts(item, ("CHANGES",)):
            shared[change].add(item)
    hazards = set(reach.of_kind("Hazard"))
    reached = _reach_of_others(transaction, own) if own and hazards else {}
    if reached is None:
        warnings.append(
            f"Other open changes have more than {MOST_TARGETS:,} targets, so those that share only a hazard with "
            "this one are not listed."
        )
    for change, items in (reached or {}).items():
        shared[change] |= hazards & items
    nodes = transaction.graph.nodes(change for change, items in shared.items() if items and change not in own)
    graph.nodes |= nodes
    others = [change for change in dossiers(transaction, nodes.values()) if change.status in OPEN]
    return Rows(Overlap(c.id, c.node.title, c.status, in_order(shared[c.id])) for c in others), warnings


def _reach_of_others(transaction: Transaction, own: Collection[str]) -> dict[str, set[str]] | None:
    rows = transaction.graph.query(cypher("changes/other_targets"), besides=list(own), most=MOST_TARGETS + 1)
    if len(rows) > MOST_TARGETS:
        return None
    scout, targets = Scout(transaction, (node_from(row["item"]) for row in rows)), defaultdict(list)
    scout.gather_impact(list(scout.found.nodes))
    for row in rows:
        targets[row["change"]].append(row["item"]["id"])
    return {change: affected_by(scout.found, items) for change, items in targets.items()}
