"""Where each hazard stands in its life cycle."""

from collections.abc import Callable, Collection
from dataclasses import replace

from haztrace.analysis.hazards.life_cycle import Standing
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.rules import Verdict
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.results import Item
from haztrace.queries.rows import Rows
from haztrace.queries.traversal import Traversal


def standings(
    transaction: Transaction, graph: Subgraph, hazards: Collection[Node], verdict: Callable[[str], Verdict | None]
) -> dict[str, Standing]:
    """`graph` holds the hazards' steps. Every write records the lapses that it causes; the rest are found here."""
    found = {hazard.id: Standing.after(steps_of(graph, hazard.id)) for hazard in hazards}
    approved, now = [hazard for hazard in hazards if found[hazard.id].approvals], transaction.now()
    if not approved:
        return found
    from haztrace.queries.monitoring.alarms import open_exceedances

    exceedances = open_exceedances(transaction, [hazard.id for hazard in approved])
    for hazard in approved:
        standing = found[hazard.id]
        standing.pass_time(now)
        if hazard.retired:
            standing.lapse(f"{hazard.id} is retired.")
        elif hazard.id in exceedances:
            standing.lapse(exceedances[hazard.id])
        elif verdict(hazard.id) not in (None, "verified"):
            standing.lapse(f"The evidence for {hazard.id} is {verdict(hazard.id)}.")
    return found


def load_standings(transaction: Transaction, hazards: Collection[Node]) -> dict[str, Standing]:
    traversal = Traversal(transaction)
    traversal.step("hazards/steps", [hazard.id for hazard in hazards])
    return standings(transaction, traversal.found, hazards, lambda _: None)


def with_standing(transaction: Transaction, items: Rows[Item]) -> Rows[Item]:
    """The items, with `status`, `safety_critical` and `needs_review` worked out for the hazards."""
    hazards = {item.id: item for item in items if item.kind == "Hazard"}
    if not hazards:
        return items
    matrix, traversal = transaction.matrix(), Traversal(transaction)
    handled = {link.end for link in traversal.step("hazards/steps", hazards)}
    nodes = transaction.graph.nodes(handled)
    found = standings(transaction, traversal.found, nodes.values(), lambda item: hazards[item].verdict)

    def complete(item: Item) -> Item:
        if standing := found.get(item.id):
            item = replace(item, status=standing.status(nodes[item.id]), needs_review=tuple(standing.needs_review))
        return replace(item, safety_critical=True) if matrix.is_safety_critical(item.fields) else item

    return Rows(complete(item) if item.kind == "Hazard" else item for item in items)
