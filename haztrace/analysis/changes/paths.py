"""Remembering how a walk came to each item, so that an impact can show its paths."""

from collections import deque
from collections.abc import Callable, Iterable

from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import LinkKey

Step = Callable[[str], Iterable[str]]


class PathTree:
    """Items found so far, each with the item that led to it. Breadth first and sorted, for short, stable paths."""

    def __init__(self, starts: Iterable[str]) -> None:
        self.came_from: dict[str, str | None] = dict.fromkeys(starts)

    def walk(self, starts: Iterable[str], step: Step) -> list[str]:
        """Follow `step` as far as it goes. Returns the starts and what was new."""
        found = list(starts)
        waiting = deque(found)
        while waiting:
            new = self.step([waiting.popleft()], step)
            found += new
            waiting += new
        return found

    def step(self, starts: Iterable[str], step: Step) -> list[str]:
        """Take one step. Returns what was new."""
        found = []
        for item in starts:
            for other in sorted(step(item)):
                if other not in self.came_from:
                    self.came_from[other] = item
                    found.append(other)
        return found

    def copy(self, items: Iterable[str]) -> "PathTree":
        """A tree of its own that holds only the paths to these items."""
        other = PathTree(())
        for item in items:
            current: str | None = item
            while current is not None and current not in other.came_from:
                other.came_from[current] = self.came_from[current]
                current = self.came_from[current]
        return other

    def path(self, item: str) -> tuple[str, ...]:
        """From a start to the item."""
        backwards = []
        current: str | None = item
        while current is not None:
            backwards.append(current)
            current = self.came_from[current]
        return tuple(reversed(backwards))

    def links(self, graph: Subgraph) -> list[LinkKey]:
        """The links between neighbours on any path, sorted."""
        links = []
        for link in graph.edges:
            if self.came_from.get(link.end) == link.start or self.came_from.get(link.start) == link.end:
                links.append(link)
        return sorted(links)
