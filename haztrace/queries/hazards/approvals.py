"""The approvals in force."""

from collections.abc import Collection

from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.hazards.steps import steps_of
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher
from haztrace.queries.traversal import Traversal


def has_approvals(transaction: Transaction) -> bool:
    """Whether any hazard of the log was ever approved."""
    return bool(transaction.graph.query(cypher("hazards/any_approval")))


def approved_among(transaction: Transaction, hazards: Collection[str]) -> dict[str, LifeCycle]:
    """Those with an approval that, by the steps and the clock, is in force."""
    traversal = Traversal(transaction)
    with_steps = {link.end for link in traversal.step("hazards/steps", hazards)}
    approved = {}
    for hazard in sorted(with_steps):
        life_cycle = LifeCycle.after(steps_of(traversal.found, hazard))
        life_cycle.pass_time(transaction.now())
        if life_cycle.approvals:
            approved[hazard] = life_cycle
    return approved
