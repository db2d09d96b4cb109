"""Items as users see them, with the verdicts and statuses that the graph holds."""

from haztrace.graph_schema.kinds import KINDS
from haztrace.platform.properties import holds_at, node_from
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.life_cycles import with_life_cycle, with_verdicts
from haztrace.queries.library import properties_of_kind
from haztrace.queries.results import Item
from haztrace.queries.row_order import row_order
from haztrace.queries.rows import Rows
from haztrace.queries.views import item_view


def cached_views(transaction: Transaction, kind: str, retired: bool = False) -> Rows[Item]:
    """The live items of a kind, or the retired ones, in order. Whatever has expired is worked out afresh."""
    if KINDS[kind].has_verdict:
        transaction.update_derived()
    now = transaction.now()
    matrix = transaction.matrix()
    views: list[Item] = []
    to_judge = []
    to_explain: list[Item] = []
    for properties in properties_of_kind(transaction.graph, kind, retired):
        node = node_from(properties)
        if node.retired or not KINDS[node.kind].has_verdict:
            (to_explain if node.kind == "Hazard" else views).append(item_view(node, matrix))
        elif "verdict" not in properties or not holds_at(properties, now):
            to_judge.append(node)
        elif properties.get("needs_review") or properties.get("old_approval"):  # the reasons are not stored
            to_explain.append(item_view(node, matrix, properties["verdict"]))
        else:
            status = properties.get("status", "")
            views.append(item_view(node, matrix, properties["verdict"], status, properties.get("safety_critical")))
    if to_judge:
        views += with_verdicts(transaction, to_judge)
    views += with_life_cycle(transaction, Rows(to_explain))
    sort_key = row_order(transaction, (item.id for item in views))
    return Rows(sorted(views, key=lambda item: sort_key(item.id)))
