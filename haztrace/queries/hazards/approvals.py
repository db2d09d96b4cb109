"""The approvals in force, and those that an edit would end."""

from collections.abc import Collection

from haztrace.analysis.hazards.life_cycle import Standing
from haztrace.analysis.hazards.steps import Step, steps_of
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.disturbances import Disturbances
from haztrace.queries.library import Explorer, cypher


def has_approvals(transaction: Transaction) -> bool:
    return bool(transaction.graph.query(cypher("hazards/any_approval")))


def approved_among(transaction: Transaction, hazards: Collection[str]) -> dict[str, Standing]:
    """Those with an approval that, by the steps and the clock, is in force."""
    explorer, now = Explorer(transaction, ()), transaction.now()
    handled = sorted({link.end for link in explorer.step("hazards/steps", hazards)})
    found = {hazard: Standing.after(steps_of(explorer.found, hazard)) for hazard in handled}
    return {
        hazard: standing for hazard, standing in found.items() if standing.approvals and not standing.pass_time(now)
    }


def approvals_resting_on(transaction: Transaction, items: Collection[str]) -> dict[str, list[Step]]:
    """The approvals, by hazard, that a meaningful edit of these items would end."""
    if not has_approvals(transaction):
        return {}
    disturbances = Disturbances(transaction)
    for node in transaction.graph.nodes(items).values():
        if not node.retired:
            disturbances.note_edit(node, "")
    hazards = disturbances.changes_under().keys() | disturbances.hazards_above(disturbances.tests_in_doubt())
    return {hazard: list(found.approvals.values()) for hazard, found in approved_among(transaction, hazards).items()}
