"""The impact rule: down from the changed items, then up from all of those, and never down again."""

from collections import deque
from collections.abc import Callable, Iterable

from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.records import LinkKey

DOWN = ("PART_OF", "REFINES")
UP = frozenset(
    {"CAUSES", "LEADS_TO", "MITIGATES", "IMPLEMENTS", "REFINES", "VERIFIES", "SUPPORTS"}
    | {"SATISFIES", "PERFORMS", "FAILS_AS", "PART_OF", "INSTANCE_OF"}
    | {"MODELLED_BY", "INPUT_OF", "TOP_EVENT_OF", "GUARDS", "RESULT_OF", "OCCURRENCE_OF", "CHANGES"}
)


class Trail:
    """Items found so far, each with the item that led to it. Breadth first and sorted, for short, stable paths."""

    def __init__(self, starts: Iterable[str]) -> None:
        self.came_from: dict[str, str | None] = dict.fromkeys(starts)

    def extend(self, starts: Iterable[str], step: Callable[[str], Iterable[str]]) -> list[str]:
        """Follow `step` as far as it goes. Returns the starts and what was new."""
        found = list(starts)
        waiting = deque(found)
        while waiting:
            new = self.branch([waiting.popleft()], step)
            found += new
            waiting += new
        return found

    def branch(self, starts: Iterable[str], step: Callable[[str], Iterable[str]]) -> list[str]:
        """Take one step. Returns what was new."""
        found = []
        for item in starts:
            for other in sorted(step(item)):
                if other not in self.came_from:
                    self.came_from[other] = item
                    found.append(other)
        return found

    def fork(self, items: Iterable[str]) -> "Trail":
        """A trail of its own that knows only the ways to these items."""
        other = Trail(())
        known = reach(items, lambda item: filter(None, [self.came_from[item]]))
        other.came_from = {item: self.came_from[item] for item in known}
        return other

    def path(self, item: str) -> tuple[str, ...]:
        path = [item]
        while (earlier := self.came_from[path[-1]]) is not None:
            path.append(earlier)
        return tuple(reversed(path))


def upwards(graph: Subgraph, item: str) -> list[str]:
    """From a function the way up leads to its hazards. From a system it does not: that would flag everything."""
    across = graph.starts(item, ("ARISES_IN",)) if graph.nodes[item].kind == "Function" else []
    return graph.ends(item, UP) + across


def affected_by(graph: Subgraph, changed: Iterable[str]) -> set[str]:
    return reach(reach(changed, lambda item: graph.starts(item, DOWN)), lambda item: upwards(graph, item))


def reaching_no_hazard(graph: Subgraph, changed: Iterable[str]) -> set[str]:
    def backwards(item: str) -> list[str]:
        functions = [other for other in graph.ends(item, ("ARISES_IN",)) if graph.nodes[other].kind == "Function"]
        return graph.starts(item, UP) + functions

    serving = reach((node.id for node in graph.nodes.values() if node.kind == "Hazard"), backwards)
    return set(changed) - reach(serving, lambda item: graph.ends(item, DOWN))


def nearest_systems(graph: Subgraph, items: Iterable[str]) -> set[str]:
    def outwards(item: str) -> list[str]:
        return [] if graph.nodes[item].kind == "System" else graph.ends(item, ("ARISES_IN", "PART_OF", "INSTANCE_OF"))

    return {item for item in reach(items, outwards) if graph.nodes[item].kind == "System"}


def links_along(graph: Subgraph, trail: Trail) -> list[LinkKey]:
    came_from = trail.came_from
    return [
        link for link in graph.edges if came_from.get(link.end) == link.start or came_from.get(link.start) == link.end
    ]
