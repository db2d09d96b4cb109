"""Running the *.cypher files."""

from functools import cache
from pathlib import Path
from typing import Any

from haztrace.analysis.subgraph import Subgraph, WholeGraph
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.records import Edge, LinkKey, Node
from haztrace.platform.graph import Graph
from haztrace.platform.projection import Projection
from haztrace.platform.properties import node_from
from haztrace.queries.link_lists import with_derived_lists


@cache
def cypher(name: str) -> str:
    """The text of a query. `name` may start with a folder, as in 'changes/up'."""
    return with_derived_lists((Path(__file__).parent / f"{name}.cypher").read_text(encoding="utf-8"))


def find_nodes(graph: Graph, query: str, **parameters: Any) -> list[Node]:
    """The items that a query returns as `item`."""
    return [node_from(row["item"]) for row in graph.query(cypher(query), **parameters)]


def nodes_of_kind(graph: Graph, kind: str, retired: bool = False) -> list[Node]:
    """The live items of a kind, or the retired ones."""
    return [node_from(properties) for properties in properties_of_kind(graph, kind, retired)]


def live_and_retired(graph: Graph, kind: str) -> list[Node]:
    """Every item of a kind, the live ones first."""
    return nodes_of_kind(graph, kind) + nodes_of_kind(graph, kind, retired=True)


def properties_of_kind(graph: Graph, kind: str, retired: bool = False) -> list[dict[str, Any]]:
    """The same as the graph holds them. They are found by label, since the embedded store has no index of kinds."""
    label = "Retired" if retired else KINDS[kind].name
    rows = graph.query(f"MATCH (n:{label}) WHERE n.kind = $kind RETURN properties(n) AS item", kind=kind)
    return [row["item"] for row in rows]


def live_graph(graph: Graph) -> Subgraph:
    """Every live item and the links between them, with the retired ones as its `past`."""
    edges = []
    for row in graph.query(cypher("live_links")):
        start, link_type, end, start_fingerprint, end_fingerprint, seq, time = row["link"]
        edges.append(Edge(LinkKey(start, link_type, end), start_fingerprint, end_fingerprint, seq, time))
    return _whole(find_nodes(graph, "live_items"), find_nodes(graph, "retired_items"), edges)


def graph_of(result: Projection) -> Subgraph:
    """What `live_graph` would load after this result was written into an empty graph."""
    nodes = result.nodes.values()
    for node in nodes:
        if "" in node.fields.values():
            node.fields = {name: value for name, value in node.fields.items() if value != ""}
    edges = [Edge(*edge[:-2]) for edge in result.edges.values()]  # without the file and the sheet
    return _whole([node for node in nodes if not node.retired], [node for node in nodes if node.retired], edges)


def _whole(live: list[Node], retired: list[Node], edges: list[Edge]) -> Subgraph:
    everything = WholeGraph(live)
    everything.past = Subgraph(retired)
    for edge in edges:
        is_live = not retired or (edge.key.start in everything.nodes and edge.key.end in everything.nodes)
        (everything if is_live else everything.past).add_edge(edge)
    return everything
