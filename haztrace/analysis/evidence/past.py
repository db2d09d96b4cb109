"""Reading what has been retired or unlinked, which a verdict must not forget."""

from collections.abc import Collection

from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.item_history import LostLink, removed_links
from haztrace.graph_schema.records import Edge, LinkKey, Node


def item_named(graph: Subgraph, item: str) -> Node | None:
    """The item, live or retired, if it is loaded."""
    return graph.nodes.get(item) or graph.past.nodes.get(item)


def known_item(graph: Subgraph, item: str) -> Node:
    """An item, live or retired, that must be loaded."""
    return graph.nodes.get(item) or graph.past.nodes[item]


def has_lost_links(graph: Subgraph, node: Node) -> bool:
    """A quick test, which is false for most items."""
    return bool(node.unlinked) or graph.past.is_linked(node.id)


def lost_into(graph: Subgraph, item: str, types: Collection[str]) -> list[LostLink]:
    """The links of these types that once led to the item, sorted."""
    return [lost for lost in _lost_links(graph, item, types) if lost.end == item]


def lost_from(graph: Subgraph, item: str, types: Collection[str]) -> list[LostLink]:
    """The links of these types that once started at the item, sorted."""
    return [lost for lost in _lost_links(graph, item, types) if lost.start == item]


def made_after(graph: Subgraph, lost: LostLink, shared_end: str) -> list[Edge]:
    """The links that may stand in for a lost one: later ones of its type, which share that end, to its kind of item."""
    is_from_shared = shared_end == lost.start
    if is_from_shared:
        links = [LinkKey(shared_end, lost.type, end) for end in graph.ends(shared_end, (lost.type,))]
    else:
        links = [LinkKey(start, lost.type, shared_end) for start in graph.starts(shared_end, (lost.type,))]
    kind = known_item(graph, lost.end if is_from_shared else lost.start).kind
    later = []
    for link in sorted(links):
        other = graph.nodes[link.end if is_from_shared else link.start]
        if other.kind == kind and graph.edges[link].linked_seq > lost.linked_seq:
            later.append(graph.edges[link])
    return later


def _lost_links(graph: Subgraph, item: str, types: Collection[str]) -> list[LostLink]:
    """A partial load holds both ends for every item that it must judge rightly, but not for the items around those."""
    lost = set()
    for removed in removed_links(known_item(graph, item)):
        if removed.type in types and item_named(graph, removed.start) and item_named(graph, removed.end):
            lost.add(removed)
    for link in graph.past.links_of(item):
        if link.type in types:
            edge = graph.past.edges[link]
            start = known_item(graph, link.start)
            lost_seq = min(filter(None, (start.retired_seq, known_item(graph, link.end).retired_seq)))
            lost.add(LostLink(*link, edge.linked_seq, edge.linked_at, lost_seq, start.changed_seq, start.changed_at))
    return sorted(lost)
