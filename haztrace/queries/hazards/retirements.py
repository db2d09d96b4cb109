"""Retiring is open to every engineer, so it must not be a way round the approvers."""

from collections.abc import Iterator
from datetime import datetime

from haztrace.analysis.hazards.life_cycle import Standing
from haztrace.analysis.hazards.products import ACCEPTED, holdings
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import hazards as rules
from haztrace.platform.store import Transaction
from haztrace.queries.library import nodes_of_kind
from haztrace.queries.traversal import Traversal

_REMEDY = "Reinstate it, or waive this finding."


def retirement_gaps(transaction: Transaction) -> Iterator[Gap]:
    hazards, assumptions = (
        [node for node in nodes_of_kind(transaction.graph, kind, retired=True) if not node.is_placeholder]
        for kind in ("Hazard", "Assumption")
    )
    traversal = Traversal(transaction)
    handled = {link.end for link in traversal.step("hazards/steps", [node.id for node in (*hazards, *assumptions)])}
    retired_at = {op.item: header.time for header, op in transaction.history(handled) if op.verb == "retire"}
    for hazard in hazards:
        standing = Standing.after(steps_of(traversal.found, hazard.id))
        if standing.stage != "closed" or standing.pass_time(datetime.fromisoformat(retired_at[hazard.id])):
            yield Gap(rules.RETIRED_UNRESOLVED, hazard.id, f"{hazard.id} was not closed when it was retired. {_REMEDY}")
    for condition in assumptions:
        held = holdings(condition, steps_of(traversal.found, condition.id))
        if any(holding.route and holding.state != ACCEPTED for holding in held):
            message = f"The condition {condition.id} awaited acceptance when it was retired. {_REMEDY}"
            yield Gap(rules.RETIRED_UNRESOLVED, condition.id, message)
