"""The links behind the paths that a query returned, which say nothing of direction."""

from collections.abc import Collection

from haztrace.analysis.subgraph import Subgraph
from haztrace.platform.store import Transaction
from haztrace.queries.results import Link


def links_along(transaction: Transaction, steps: Collection[tuple[str, str, str]]) -> list[Link]:
    """The links that these steps follow. A step is an id, a link type and an id, in either direction."""
    ids = {step[0] for step in steps} | {step[2] for step in steps}
    graph = Subgraph(transaction.graph.nodes(ids).values())
    links = []
    for key, edge in sorted(transaction.graph.edges_from(ids).items()):
        if key in steps or (key.end, key.type, key.start) in steps:
            graph.add_edge(edge)
            links.append(Link(key.start, key.type, key.end, bool(graph.changed_ends(key))))
    return links
