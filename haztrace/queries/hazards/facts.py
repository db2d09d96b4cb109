"""What the rules of the hazard log need beyond the live graph."""

from datetime import datetime

from haztrace.analysis.hazards.lapses import OPEN_EXCEEDANCES
from haztrace.analysis.hazards.retirement_rules import RETIRED_ITEMS, RetiredItem
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.platform.store import Transaction
from haztrace.queries.exceedances import open_exceedances
from haztrace.queries.library import nodes_of_kind
from haztrace.queries.snapshots import supplies
from haztrace.queries.traversal import Traversal


@supplies(OPEN_EXCEEDANCES)
def _open_exceedances(transaction: Transaction, log: LogSnapshot) -> dict[str, str]:
    return open_exceedances(transaction, log.subjects)


@supplies(RETIRED_ITEMS)
def _retired_items(transaction: Transaction, log: LogSnapshot) -> list[RetiredItem]:
    nodes = []
    for kind in ("Hazard", "Assumption"):
        nodes += nodes_of_kind(transaction.graph, kind, retired=True)
    traversal = Traversal(transaction)
    with_steps = {link.end for link in traversal.step("hazards/steps", [node.id for node in nodes])}
    retired_at = {}
    for header, operation in transaction.history(with_steps):
        if operation.verb == "retire":
            retired_at[operation.item] = datetime.fromisoformat(header.time)
    return [RetiredItem(node, steps_of(traversal.found, node.id), retired_at.get(node.id)) for node in nodes]
