"""The claims of the argument that a change would unsettle. It never loads the whole log."""

from collections.abc import Collection, Iterable

from haztrace.analysis.argument.claims import Claim, acceptance_claim, claim_about, top_claim, tree_claim
from haztrace.analysis.argument.own_elements import OwnElements
from haztrace.analysis.evidence.verdict_rules import RESTS_ON
from haztrace.analysis.graph_snapshot import GraphSnapshot
from haztrace.analysis.ordering import by_id, in_order
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.areas.argument import ELEMENT
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.argument.results import AffectedClaim
from haztrace.queries.library import cypher, find_nodes
from haztrace.queries.rows import Rows
from haztrace.queries.traversal import Traversal

_KINDS_IN_ORDER = {"Hazard": 0, "Cause": 1, "Mitigation": 2, "Requirement": 3}


def unsettled_claims(
    transaction: Transaction, graph: Subgraph, affected: Collection[str], lapsing: Collection[str]
) -> Rows[AffectedClaim]:
    """`graph` holds the affected items and all above them. `lapsing` are the hazards that lose an approval."""
    items = reach([*affected, *lapsing], lambda item: graph.ends(item, RESTS_ON))
    nodes = {node.id: node for node in _with_claims(graph, items)}
    own, anchors, reaches_the_top = _own_elements(transaction, [graph.nodes[item] for item in items])
    above = Traversal(transaction, anchors)
    above.climb([anchor.id for anchor in anchors])
    items = reach([anchor.id for anchor in anchors], lambda item: above.found.ends(item, RESTS_ON))
    nodes |= {node.id: node for node in _with_claims(above.found, items)}

    claims = [top_claim(None)] if nodes or reaches_the_top else []
    for node in sorted(by_id(nodes.values()), key=lambda node: _KINDS_IN_ORDER.get(node.kind, len(_KINDS_IN_ORDER))):
        claims.append(claim_about(node))
    claims += _parts_of_hazards(graph, affected, lapsing)
    claims += map(claim_about, own)
    return Rows(AffectedClaim(claim.id, claim.text, claim.item) for claim in claims)


def _with_claims(graph: Subgraph, items: set[str]) -> list[Node]:
    """An item has a claim if it has a verdict and some hazard rests on it."""
    hazards = [item for item in items if graph.nodes[item].kind == "Hazard"]
    below = reach(hazards, lambda item: [start for start in graph.starts(item, RESTS_ON) if start in items])
    return [graph.nodes[item] for item in below if KINDS[graph.nodes[item].kind].has_verdict]


def _parts_of_hazards(graph: Subgraph, affected: Iterable[str], lapsing: Iterable[str]) -> list[Claim]:
    with_trees = {hazard for item in affected for hazard in graph.ends(item, ("TOP_EVENT_OF",))}
    return [*map(tree_claim, in_order(with_trees)), *map(acceptance_claim, in_order(lapsing))]


def _own_elements(transaction: Transaction, touched: list[Node]) -> tuple[list[Node], list[Node], bool]:
    """Those that are unsettled, the items under whose claims they hang, and whether any is part of the argument."""
    if not transaction.graph.query(cypher("argument/any_element")):
        return [], [], False
    tests = [node.id for node in touched if node.kind == "Test"]
    citing_runs = find_nodes(transaction.graph, "argument/citing_runs", ids=tests) if tests else []
    traversal = Traversal(transaction, [*touched, *citing_runs])
    traversal.step("argument/citing", [node.id for node in touched])
    graph = traversal.found
    starts = traversal.of_kind(graph.nodes, ELEMENT)
    traversal.walk("argument/hung_from", starts)
    own = OwnElements(GraphSnapshot(graph, transaction.now()))
    starts = [element for element in starts if element in own.nodes and not own.is_counter(element)]
    reached = reach(starts, lambda item: own.argues_for(item) if item in own.nodes else [])
    anchors = [graph.nodes[item] for item in reached if item in graph.nodes and item not in own.nodes]
    return [node for node in own.nodes.values() if node.id in reached], anchors, not own.attached.isdisjoint(reached)
