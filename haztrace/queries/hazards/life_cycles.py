"""Loading where each hazard is in its life cycle."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from haztrace.analysis.evidence.verdicts import Assessment
from haztrace.analysis.hazards.lapses import life_cycles, life_cycles_at
from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.rules import Verdict
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.exceedances import open_exceedances
from haztrace.queries.hazards.old_approvals import unsettled
from haztrace.queries.results import Item
from haztrace.queries.row_order import in_row_order
from haztrace.queries.rows import Rows
from haztrace.queries.traversal import Traversal
from haztrace.queries.views import item_view


def life_cycles_in(
    transaction: Transaction, graph: Subgraph, hazards: Collection[Node], verdict: Callable[[str], Verdict | None]
) -> dict[str, LifeCycle]:
    """For hazards whose steps are in `graph` already."""
    return life_cycles_at(
        transaction.now(),
        graph,
        hazards,
        verdict,
        partial(open_exceedances, transaction),
        partial(unsettled, transaction),
    )


def load_life_cycles(transaction: Transaction, hazards: Collection[Node]) -> dict[str, LifeCycle]:
    """Without loading the hazards' evidence."""
    traversal = Traversal(transaction)
    traversal.step("hazards/steps", [hazard.id for hazard in hazards])
    return life_cycles_in(transaction, traversal.found, hazards, lambda _: None)


def with_life_cycle(transaction: Transaction, items: Rows[Item]) -> Rows[Item]:
    """The items, with `status`, `safety_critical` and `needs_review` worked out for the hazards."""
    hazards = {item.id: item for item in items if item.kind == "Hazard"}
    if not hazards:
        return items
    matrix = transaction.matrix()
    traversal = Traversal(transaction)
    nodes = transaction.graph.nodes({link.end for link in traversal.step("hazards/steps", hazards)})
    found = life_cycles_in(transaction, traversal.found, nodes.values(), lambda item: hazards[item].verdict)

    def completed(item: Item) -> Item:
        if item.id in found:
            life_cycle = found[item.id]
            item = replace(item, status=life_cycle.status(nodes[item.id]), needs_review=tuple(life_cycle.needs_review))
        if item.kind == "Hazard" and matrix.is_safety_critical(item.fields):
            item = replace(item, safety_critical=True)
        return item

    return Rows(map(completed, items))


def with_verdicts(transaction: Transaction, nodes: Collection[Node]) -> Rows[Item]:
    """Views of these items, in the order of lists, each with its verdict and each hazard with its status."""
    judged = {node.id: node for node in nodes if KINDS[node.kind].has_verdict and not node.retired}
    traversal = Traversal(transaction, judged.values())
    traversal.load_evidence(judged)
    assessment = Assessment(traversal.found, transaction.now())
    matrix = transaction.matrix()
    views = []
    for node in in_row_order(transaction, nodes):
        views.append(item_view(node, matrix, assessment.verdict(node.id) if node.id in judged else None))
    return with_life_cycle(transaction, Rows(views))


def hazard_views(transaction: Transaction, log: LogSnapshot) -> Rows[Item]:
    """The live hazards as users see them, with verdict and status, in the order of lists."""
    hazards = in_row_order(transaction, log.of_kind("Hazard"))
    return Rows(log.about(hazard.id, _hazard_view) for hazard in hazards)


def _hazard_view(log: LogSnapshot, item: str) -> Item:
    hazard = log.graph.nodes[item]
    life_cycle = log.derived(life_cycles)[item]
    is_critical = log.matrix.is_safety_critical(hazard.fields)
    view = item_view(hazard, log.matrix, log.assessment.verdict(item), life_cycle.status(hazard), is_critical)
    return replace(view, needs_review=tuple(life_cycle.needs_review)) if life_cycle.needs_review else view
