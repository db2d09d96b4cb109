"""The approvals in force."""

from collections.abc import Collection

from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.hazards.steps import steps_of
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher
from haztrace.queries.traversal import Traversal


def has_approvals(transaction: Transaction) -> bool:
    return bool(transaction.graph.query(cypher("hazards/any_approval")))


def approved_among(transaction: Transaction, hazards: Collection[str]) -> dict[str, LifeCycle]:
    """Those with an approval that, by the steps and the clock, is in force."""
    traversal, now = Traversal(transaction), transaction.now()
    handled = sorted({link.end for link in traversal.step("hazards/steps", hazards)})
    found = {hazard: LifeCycle.after(steps_of(traversal.found, hazard)) for hazard in handled}
    return {
        hazard: life_cycle
        for hazard, life_cycle in found.items()
        if life_cycle.approvals and not life_cycle.pass_time(now)
    }
