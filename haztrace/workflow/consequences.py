"""What a change sets off. It is written as the next entry, in the same transaction."""

from collections.abc import Sequence

from haztrace.platform.changes import Operation
from haztrace.platform.store import Transaction
from haztrace.workflow.hazards import consequences as for_hazards
from haztrace.workflow.service import consequences as for_service


def consequences(transaction: Transaction, applied: Sequence[Operation]) -> list[Operation]:
    cases = for_service.follow(transaction, applied)
    return [*cases, *for_hazards.follow(transaction, [*applied, *cases])]
