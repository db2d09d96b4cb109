"""The part of the graph that a question needs, held in memory."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable

from haztrace.graph_schema.records import Edge, LinkKey, Node, changed_ends


class Subgraph:
    def __init__(self, nodes: Iterable[Node] = ()) -> None:
        self.nodes = {node.id: node for node in nodes}
        self.edges: dict[LinkKey, Edge] = {}
        self._incoming: dict[str, list[LinkKey]] = defaultdict(list)
        self._outgoing: dict[str, list[LinkKey]] = defaultdict(list)

    def add_edge(self, edge: Edge) -> None:
        link = edge.key
        if link not in self.edges:
            self.edges[link] = edge
            self._incoming[link.end].append(link)
            self._outgoing[link.start].append(link)

    def starts(self, end: str, types: Collection[str]) -> list[str]:
        """The items with a link of one of these types to `end`."""
        return [link.start for link in self._incoming.get(end, ()) if link.type in types]

    def ends(self, start: str, types: Collection[str]) -> list[str]:
        return [link.end for link in self._outgoing.get(start, ()) if link.type in types]

    def is_linked(self, item: str) -> bool:
        return item in self._incoming or item in self._outgoing

    def changed_ends(self, link: LinkKey) -> list[str]:
        return changed_ends(self.edges[link], self.nodes[link.start], self.nodes[link.end])


def reach(starts: Iterable[str], step: Callable[[str], Iterable[str]], skip: Collection[str] = ()) -> set[str]:
    """The starts and all that `step` leads to from them, visiting each item once and none in `skip`."""
    found = {item for item in starts if item not in skip}
    waiting = list(found)
    while waiting:
        for item in step(waiting.pop()):
            if item not in found and item not in skip:
                found.add(item)
                waiting.append(item)
    return found
