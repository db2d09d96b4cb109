"""Tracing one item down to its evidence and up to the hazards and accidents it bears on."""

from collections import defaultdict
from collections.abc import Iterable

from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.platform.store import Transaction
from haztrace.queries.evidence.loading import assess
from haztrace.queries.hazards.life_cycles import with_life_cycle
from haztrace.queries.items import require_node
from haztrace.queries.results import Link, Trace
from haztrace.queries.rows import Rows
from haztrace.queries.traversal import Traversal, items_of
from haztrace.queries.views import by_id, finding_views, item_view, link_view, link_views, natural

# The order of the branches below an item. Other kinds come after these.
_KIND_ORDER = ("System", "Function", "Cause", "Mitigation", "Component", "Test", "Requirement", "Hazard")


def trace(transaction: Transaction, typed: str) -> Trace:
    """The item with its verdict, all that it rests on, and all that it bears on."""
    root = require_node(transaction.graph, typed)
    matrix = transaction.matrix()
    if root.retired:
        return Trace(Rows([item_view(root, matrix)]), Rows(), root.id, None, Rows(), {}, {})
    traversal = Traversal(transaction, [root])
    assessment, below = assess(traversal, [root.id])
    judged = items_of(below) | {root.id}
    verdicts = {item: assessment.verdict(item) for item in judged}
    reasons = finding_views(assessment.reasons(root.id))

    above, across = _walk_above(traversal, root)
    setting = set(traversal.step("setting", traversal.of_kind(judged, "Hazard", "TestRun"))) - {*below, *above}
    links = [*below, *setting, *above, *across]
    graph = traversal.found
    nodes = [root, *by_id(graph.nodes[item] for item in items_of(links) - {root.id})]
    return Trace(
        with_life_cycle(transaction, Rows(item_view(node, matrix, verdicts.get(node.id)) for node in nodes)),
        link_views(graph, links),
        root.id,
        verdicts[root.id],
        reasons,
        _branches(graph, along=setting, against=below),
        _branches(graph, along=above, against=across),
    )


def _walk_above(traversal: Traversal, root: Node) -> tuple[set[LinkKey], set[LinkKey]]:
    """The links upwards, and those across from a function that a component performs to the hazards arising in it."""
    above = set(traversal.walk("above", [root.id]))
    functions = {link.end for link in above if link.type == "PERFORMS"}
    across = set(traversal.step("hazards_of_functions", functions)) - above
    above |= set(traversal.walk("above", {link.start for link in across}))
    return above - across, across


def _branches(
    graph: Subgraph, along: Iterable[LinkKey], against: Iterable[LinkKey]
) -> dict[str, list[tuple[Link, str]]]:
    """For each item, the links to follow from it and where they lead: `along` from start to end, `against` back."""

    def order(branch: tuple[LinkKey, str]) -> tuple[int, tuple[str, str], LinkKey]:
        link, child = branch
        kind = graph.nodes[child].kind
        rank = _KIND_ORDER.index(kind) if kind in _KIND_ORDER else len(_KIND_ORDER)
        return rank, natural(child), link

    children = defaultdict(list)
    for link in along:
        children[link.start].append((link, link.end))
    for link in against:
        children[link.end].append((link, link.start))
    branches = {}
    for parent in sorted(children):
        branches[parent] = [(link_view(graph, link), child) for link, child in sorted(children[parent], key=order)]
    return branches
