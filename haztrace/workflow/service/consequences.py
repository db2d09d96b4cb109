"""What must be recorded because of a change."""

from collections.abc import Sequence

from haztrace.platform.changes import Operation
from haztrace.platform.store import Transaction


def follow(transaction: Transaction, applied: Sequence[Operation]) -> list[Operation]:
    return []
