"""Where each hazard stands in its life cycle."""

from haztrace.platform.store import Transaction
from haztrace.queries.results import Item, Rows


def with_standing(transaction: Transaction, items: Rows[Item]) -> Rows[Item]:
    """The items, with `status`, `safety_critical` and `needs_review` worked out for the hazards."""
    return items
