"""What the rules on changes need to know beyond the live graph."""

from collections.abc import Sequence

from haztrace.analysis.changes.change import Change
from haztrace.analysis.changes.rules import CHANGES
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.platform.store import Transaction
from haztrace.queries.changes.loading import load_changes
from haztrace.queries.library import find_nodes
from haztrace.queries.snapshots import supplies


@supplies(CHANGES)
def _changes(transaction: Transaction, log: LogSnapshot) -> Sequence[Change]:
    retired = find_nodes(transaction.graph, "changes/retired_changes")
    if log.subjects is not None:
        retired = [node for node in retired if node.id in log.subjects]
    return load_changes(transaction, log.subjects_of_kind("Change") + retired)
