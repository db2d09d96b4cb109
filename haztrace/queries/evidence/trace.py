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

_KIND_ORDER = ("System", "Function", "Cause", "Mitigation", "Component", "Test", "Requirement", "Hazard")


def trace(transaction: Transaction, typed: str) -> Trace:
    root, matrix = require_node(transaction.graph, typed), transaction.matrix()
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
    across = (
        set(traversal.step("hazards_of_functions", {link.end for link in above if link.type == "PERFORMS"})) - above
    )
    above |= set(traversal.walk("above", {link.start for link in across}))
    return above - across, across


def _branches(
    graph: Subgraph, along: Iterable[LinkKey], against: Iterable[LinkKey]
) -> dict[str, list[tuple[Link, str]]]:
    def order(step: tuple[str, LinkKey, str]) -> tuple[int, tuple[str, str], LinkKey]:
        kind = graph.nodes[step[2]].kind
        return _KIND_ORDER.index(kind) if kind in _KIND_ORDER else len(_KIND_ORDER), natural(step[2]), step[1]

    steps = [(link.start, link, link.end) for link in along] + [(link.end, link, link.start) for link in against]
    branches = defaultdict(list)
    for parent, link, child in sorted(steps, key=order):
        branches[parent].append((link_view(graph, link), child))
    return dict(branches)
