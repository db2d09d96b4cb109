"""The approvals in force."""

from collections.abc import Collection

from haztrace.analysis.hazards.life_cycle import Standing
from haztrace.analysis.hazards.steps import steps_of
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher
from haztrace.queries.traversal import Traversal


def has_approvals(transaction: Transaction) -> bool:
    return bool(transaction.graph.query(cypher("hazards/any_approval")))


def approved_among(transaction: Transaction, hazards: Collection[str]) -> dict[str, Standing]:
    """Those with an approval that, by the steps and the clock, is in force."""
    traversal, now = Traversal(transaction), transaction.now()
    handled = sorted({link.end for link in traversal.step("hazards/steps", hazards)})
    found = {hazard: Standing.after(steps_of(traversal.found, hazard)) for hazard in handled}
    return {
        hazard: standing for hazard, standing in found.items() if standing.approvals and not standing.pass_time(now)
    }
