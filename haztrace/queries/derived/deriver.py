"""What a store calls to keep the derived properties right. The rules load only when they are first needed."""

from collections.abc import Collection, Sequence

from haztrace.platform.change_sets import Operation
from haztrace.platform.journal import Entry
from haztrace.platform.store import Deriver, Transaction


class RuleDeriver(Deriver):
    """Derives the properties by the rulebook."""

    def update(self, transaction: Transaction, entries: Sequence[Entry] | None, also: Collection[str] = ()) -> int:
        from haztrace.queries.derived.updating import update

        return update(transaction, entries, also)

    def affected(self, transaction: Transaction, operations: Sequence[Operation]) -> set[str]:
        from haztrace.queries.derived.affected import affected_by

        return affected_by(transaction, operations)

    def has_expired(self, transaction: Transaction) -> bool:
        from haztrace.queries.derived.updating import expired

        return bool(expired(transaction))

    def fill(self, transaction: Transaction, ids: Collection[str]) -> int:
        from haztrace.queries.derived.updating import fill

        return fill(transaction, ids)
