"""The part of the graph that a question needs, held in memory."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Self

from haztrace.graph_schema.records import Edge, LinkKey, Node, changed_ends


class Subgraph:
    """Items by id and links by key, with the links of each item at hand."""

    def __init__(self, nodes: Iterable[Node] = ()) -> None:
        self.nodes = {node.id: node for node in nodes}
        self.edges: dict[LinkKey, Edge] = {}
        self._incoming: dict[str, list[LinkKey]] = defaultdict(list)
        self._outgoing: dict[str, list[LinkKey]] = defaultdict(list)

    @cached_property
    def past(self) -> "Subgraph":
        """The retired items that verdicts must not forget, and the links that have a retired end."""
        return Subgraph()

    def by_kind(self) -> Mapping[str, Sequence[Node]]:
        """The items of each kind, as they are now."""
        nodes = defaultdict(list)
        for node in self.nodes.values():
            nodes[node.kind].append(node)
        return nodes

    def add_edge(self, edge: Edge) -> None:
        """Add a link, unless it is there already."""
        link = edge.key
        if link not in self.edges:
            self.edges[link] = edge
            self._incoming[link.end].append(link)
            self._outgoing[link.start].append(link)

    def replacing(self, ids: Collection[str], nodes: Collection[Node], added: Collection[Edge]) -> Self:
        """A copy with these nodes and edges in place of the items `ids` and all their links."""
        new = type(self)()
        new.nodes = self.nodes.copy()
        new.edges = self.edges.copy()
        gone: set[LinkKey] = set()
        for item in ids:
            new.nodes.pop(item, None)
            gone.update(self._incoming.get(item, ()), self._outgoing.get(item, ()))
        for link in gone:
            del new.edges[link]
        new.nodes |= {node.id: node for node in nodes}
        altered = [*gone, *(edge.key for edge in added)]
        new._incoming = _without(self._incoming, {link.end for link in altered}, gone)
        new._outgoing = _without(self._outgoing, {link.start for link in altered}, gone)
        for edge in added:
            new.add_edge(edge)
        return new

    def starts(self, end: str, types: Collection[str]) -> list[str]:
        """The items with a link of one of these types to `end`."""
        return [link.start for link in self._incoming.get(end, ()) if link.type in types]

    def ends(self, start: str, types: Collection[str]) -> list[str]:
        """The items to which `start` has a link of one of these types."""
        return [link.end for link in self._outgoing.get(start, ()) if link.type in types]

    def links_of(self, item: str) -> list[LinkKey]:
        """The links to the item and from it."""
        return [*self._incoming.get(item, ()), *self._outgoing.get(item, ())]

    def is_linked(self, item: str) -> bool:
        """Whether the item has any link."""
        return item in self._incoming or item in self._outgoing

    def changed_ends(self, link: LinkKey) -> list[str]:
        """The ends that have changed since the link was made or last reviewed."""
        return changed_ends(self.edges[link], self.nodes[link.start], self.nodes[link.end])


class WholeGraph(Subgraph):
    """Every live item of a log. Once loaded it never changes, so its items are sorted into kinds only once."""

    _by_kind: Mapping[str, Sequence[Node]] | None = None

    def by_kind(self) -> Mapping[str, Sequence[Node]]:
        if self._by_kind is None:
            self._by_kind = dict(super().by_kind())
        return self._by_kind

    def replacing(self, ids: Collection[str], nodes: Collection[Node], added: Collection[Edge]) -> Self:
        new = super().replacing(ids, nodes, added)
        by_kind = dict(self.by_kind())
        kinds = {self.nodes[item].kind for item in ids if item in self.nodes} | {node.kind for node in nodes}
        for kind in kinds:
            others = [node for node in by_kind.get(kind, ()) if node.id not in ids]
            by_kind[kind] = others + [node for node in nodes if node.kind == kind]
        new._by_kind = by_kind
        return new


def _without(links: dict[str, list[LinkKey]], items: set[str], gone: set[LinkKey]) -> dict[str, list[LinkKey]]:
    """A copy in which `items` have lists of their own. The other lists stay shared."""
    copy = links.copy()
    for item in items:
        left = [link for link in copy.pop(item, ()) if link not in gone]
        if left:
            copy[item] = left
    return copy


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
