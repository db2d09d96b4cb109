"""Running the *.cypher files, and walking the graph with them."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Edge, LinkKey, Node
from haztrace.platform.graph import Graph, batches
from haztrace.platform.properties import edge_from, node_from
from haztrace.platform.store import Transaction


@cache
def cypher(name: str) -> str:
    """`name` may start with a folder, as in 'impact/up'."""
    return (Path(__file__).parent / f"{name}.cypher").read_text(encoding="utf-8")


def find_nodes(graph: Graph, query: str, **parameters: Any) -> list[Node]:
    return [node_from(row["item"]) for row in graph.query(cypher(query), **parameters)]


def nodes_of_kind(graph: Graph, kind: str, retired: bool = False) -> list[Node]:
    return find_nodes(graph, "items_of_kind", kind=kind, retired=retired)


def live_graph(graph: Graph) -> Subgraph:
    everything = Subgraph(find_nodes(graph, "live_items"))
    for row in graph.query(cypher("live_links")):
        start, link_type, end, *fingerprints = row["link"]
        if start in everything.nodes and end in everything.nodes:
            everything.add_edge(Edge(LinkKey(start, link_type, end), *fingerprints))
    return everything


class Explorer:
    """Gathers a subgraph a step at a time.

    A variable-length pattern would list every path, which diamonds multiply, and kglite cuts it off at ten links.
    """

    def __init__(self, transaction: Transaction, starts: Iterable[Node]) -> None:
        self.transaction = transaction
        self._graph = transaction.graph
        self.found = Subgraph(starts)

    def step(self, query: str, ids: Iterable[str]) -> list[LinkKey]:
        links = []
        for batch in batches(ids):
            for row in self._graph.query(cypher(query), ids=batch):
                if row["item"]["id"] not in self.found.nodes:
                    self.found.nodes[row["item"]["id"]] = node_from(row["item"])
                edge = edge_from(row)
                self.found.add_edge(edge)
                links.append(edge.key)
        return links

    def walk(self, query: str, ids: Iterable[str]) -> list[LinkKey]:
        """Repeat the step from each newly reached item, once."""
        links = []
        seen = set(ids)
        frontier = set(seen)
        while frontier:
            step = self.step(query, frontier)
            links += step
            frontier = items_of(step) - seen
            seen |= frontier
        return links

    def of_kind(self, ids: Iterable[str], *kinds: str) -> list[str]:
        return [item for item in ids if self.found.nodes[item].kind in kinds]


def items_of(links: Iterable[LinkKey]) -> set[str]:
    return {item for link in links for item in (link.start, link.end)}
