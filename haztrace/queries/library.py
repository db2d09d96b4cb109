"""Running the *.cypher files."""

from functools import cache
from pathlib import Path
from typing import Any

from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Edge, LinkKey, Node
from haztrace.platform.graph import Graph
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
    return find_nodes(graph, "items_of_kind", kind=kind, retired=retired)


def live_graph(graph: Graph) -> Subgraph:
    """Every live item and the links between them, with the retired ones as its `past`."""
    everything = Subgraph(find_nodes(graph, "live_items"))
    everything.past = Subgraph(find_nodes(graph, "retired_items"))
    for row in graph.query(cypher("live_links")):
        start, link_type, end, *remembered = row["link"]
        is_live = start in everything.nodes and end in everything.nodes
        (everything if is_live else everything.past).add_edge(Edge(LinkKey(start, link_type, end), *remembered))
    return everything
