"""What the rules on maintenance need from the journal."""

from haztrace.analysis.programme.maintenance.proof_tests import UNMODELLED
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.records import LinkKey
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.people import is_approvers_decision
from haztrace.queries.history import recorded_with
from haztrace.queries.snapshots import supplies


@supplies(UNMODELLED)
def _unmodelled(transaction: Transaction, log: LogSnapshot) -> set[LinkKey]:
    """Without those that an approver removed, with a reason."""
    starts = [node.id for kind in ("Component", "Cause") for node in log.of_kind(kind)]
    removals = {}
    for header, operation in recorded_with(transaction, starts, "unlink"):
        if operation.type == "MODELLED_BY":
            removals[operation.link] = header
    return {link for link, header in removals.items() if not is_approvers_decision(transaction, header)}
