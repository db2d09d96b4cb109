"""How the elements that people have added hang together, and where they join the argument that is built."""

from collections.abc import Callable

from haztrace.analysis.argument.claims import type_of
from haztrace.analysis.graph_snapshot import GraphSnapshot
from haztrace.analysis.loops import find_loops
from haztrace.analysis.ordering import by_id, in_order
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.areas.argument import CONTEXT_TYPES, COUNTER_TYPES, ELEMENT, MODULE
from haztrace.graph_schema.records import LinkKey, Node

THE_TOP = ""  # stands for the top claim among the ids of items
HANGS_FROM = ("ARGUES_FOR", "CHALLENGES")


class OwnElements:
    """Get it with `log.derived(OwnElements)`, from a snapshot of the whole log."""

    def __init__(self, log: GraphSnapshot) -> None:
        self._graph = log.graph
        self.nodes = {node.id: node for node in by_id(log.of_kind(ELEMENT)) if not self._is_module_heading(node)}
        self.attached = self.hanging_from(lambda _: True)
        self.loops: dict[str, list[str]] = {}
        links = [LinkKey(item, "ARGUES_FOR", parent) for item in self.nodes for parent in self.argues_for(item)]
        for loop in find_loops(links):
            self.loops |= dict.fromkeys(loop, loop)

    def hanging_from(self, is_wanted: Callable[[str], bool]) -> set[str]:
        """The elements that bear on the top claim, or on the claim of a wanted item, directly or through others."""
        starts = []
        for item in self.nodes:
            anchors = [parent for parent in self.parents(item) if parent not in self.nodes]
            if any(anchor == THE_TOP or is_wanted(anchor) for anchor in anchors):
                starts.append(item)
        return reach(starts, lambda item: [] if self.is_counter(item) else self._graph.starts(item, HANGS_FROM))

    def parents(self, item: str) -> list[str]:
        """The elements and items from which the element hangs."""
        parents = list(in_order(set(self._graph.ends(item, HANGS_FROM))))
        if self.nodes[item].fields.get("under_top_claim") == "yes":
            parents.append(THE_TOP)
        return parents

    def is_counter(self, item: str) -> bool:
        """Whether it is an element that argues against something."""
        if item not in self.nodes:
            return False
        return type_of(self.nodes[item]) in COUNTER_TYPES or bool(self._graph.ends(item, ("CHALLENGES",)))

    def challenges(self, item: str) -> list[str]:
        """What it argues against. A challenge never supports a claim, by whichever link it hangs from it."""
        if not self.is_counter(item):
            return []
        challenged = self._graph.ends(item, ("CHALLENGES",))
        return [parent for parent in self.parents(item) if parent in challenged or not self.is_counter(parent)]

    def argues_for(self, item: str) -> list[str]:
        """What it supports, or is the context of."""
        challenged = self.challenges(item)
        return [parent for parent in self.parents(item) if parent not in challenged]

    def has_support(self, item: str) -> bool:
        """Whether a goal, strategy or solution argues for it."""
        for child in self._graph.starts(item, ("ARGUES_FOR",)):
            if type_of(self.nodes[child]) not in CONTEXT_TYPES and item in self.argues_for(child):
                return True
        return False

    def citations(self, item: str) -> list[LinkKey]:
        """The links that tie it to its evidence. A document that supports it is evidence too."""
        links = [LinkKey(item, "CITES", cited) for cited in self._graph.ends(item, ("CITES",))]
        links += [LinkKey(document, "SUPPORTS", item) for document in self._graph.starts(item, ("SUPPORTS",))]
        return sorted(links)

    def _is_module_heading(self, node: Node) -> bool:
        """One that is linked counts as a claim, so that changing a claim's type does not take it out of sight."""
        is_used = self._graph.is_linked(node.id) or node.fields.get("under_top_claim") == "yes"
        return type_of(node) == MODULE and not is_used
