"""Safety-related application conditions, and who holds each."""

from dataclasses import dataclass

from haztrace.analysis.hazards.products import ACCEPTED, holdings
from haztrace.analysis.hazards.steps import Step, steps_of
from haztrace.platform.store import Transaction
from haztrace.queries.items import require_kind
from haztrace.queries.library import nodes_of_kind
from haztrace.queries.rows import Result, Rows
from haztrace.queries.traversal import Traversal
from haztrace.queries.views import by_id


@dataclass(frozen=True)
class Srac(Result):
    id: str
    title: str
    route: tuple[str, ...]  # the systems that it came through, from the one that exported it
    holder: str | None
    state: str
    accepted: bool
    latest: Step | None


def sracs(transaction: Transaction, typed_system: str | None, only_unaccepted: bool) -> Rows[Srac]:
    """A row for each condition and each system that holds it."""
    system = None if typed_system is None else require_kind(transaction, typed_system, "System").id
    assumptions, traversal = by_id(nodes_of_kind(transaction.graph, "Assumption")), Traversal(transaction)
    traversal.step("hazards/steps", [assumption.id for assumption in assumptions])
    return Rows(
        Srac(node.id, node.title, route, route[-1] if route else None, state, state == ACCEPTED, step)
        for node in assumptions
        for route, state, step in holdings(node, steps_of(traversal.found, node.id))
        if (system is None or system in route) and not (only_unaccepted and state == ACCEPTED)
    )
