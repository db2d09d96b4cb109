"""Loading the part of the graph that a question needs. The links that a query follows come from their roles."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cache
from itertools import product
from typing import Any

from haztrace.analysis.evidence.past import has_lost_links, known_item, lost_into
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES, links_with
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.platform.graph import batches
from haztrace.platform.properties import edge_from, node_from
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher
from haztrace.queries.past_loader import PastLoader

_STRIDE = 5  # steps in one round of changes/up.cypher or changes/parts.cypher

Row = dict[str, Any]


class Traversal:
    """Gathers a subgraph in `found`, a step at a time. It asks each query about each item only once.

    A query takes `$ids`, and returns each link with the item at its far end. A variable-length pattern would list every
    path, which diamonds multiply, and kglite cuts it off at ten links.
    """

    def __init__(self, transaction: Transaction, starts: Iterable[Node] = ()) -> None:
        self.transaction = transaction
        self.found = Subgraph(starts)
        self._answers: dict[str, dict[str, list[LinkKey]]] = defaultdict(dict)  # by query, then by item

    def load(self, ids: Iterable[str]) -> None:
        """Add these items, live or retired, without their links."""
        missing = [item for item in ids if item not in self.found.nodes]
        self.found.nodes.update(self.transaction.graph.nodes(missing))

    def of_kind(self, ids: Iterable[str], *kinds: str) -> list[str]:
        """Those of the loaded items `ids` that are of one of these kinds."""
        return [item for item in ids if self.found.nodes[item].kind in kinds]

    def step(self, query: str, ids: Iterable[str]) -> list[LinkKey]:
        """Take one step from these items, and return the links that were followed."""
        answers = self._answers[query]
        links: list[LinkKey] = []
        unasked = []
        for item in dict.fromkeys(ids):
            if item in answers:
                links += answers[item]
            else:
                answers[item] = []
                unasked.append(item)
        for row in self._rows(query, unasked):
            link = self._keep(row)
            answers[_near_end(row)].append(link)
            links.append(link)
        return links

    def walk(self, query: str, ids: Iterable[str]) -> list[LinkKey]:
        """Repeat the step from each newly reached item, and return the links that were followed."""
        links = []
        seen = set(ids)
        frontier = set(seen)
        while frontier:
            step = self.step(query, frontier)
            links += step
            frontier = items_of(step) - seen
            seen |= frontier
        return links

    def load_evidence(self, ids: Collection[str]) -> list[LinkKey]:
        """Load all that the verdicts of these items, and of those below them, depend on. Returns the links down."""
        below = self.walk("below", ids)
        judged = items_of(below) | set(ids)
        self.step("above", [item for item in judged if self.found.nodes[item].is_heading])
        past = PastLoader(self.transaction, self.found)
        tests = self.of_kind(judged, "Test")
        runs = past.load_runs({*tests, *self._load_lost_evidence(past, judged)})

        # A pass also goes stale through whatever else its test verifies, and through the equipment that it ran on.
        subjects = items_of(self.step("subjects_of_tests", tests))
        subjects.update(self.of_kind(self.found.nodes, "Component"))
        self.walk("equipment", self.of_kind(subjects - judged, "Mitigation", "Requirement", "Component"))
        self.walk("assemblies", self.of_kind(self.found.nodes, "Component"))
        retired_designs = [node.id for node in self.found.past.nodes.values() if node.kind == "Component"]
        past.load_lost_links([*self.of_kind(self.found.nodes, "Requirement", "Component"), *retired_designs])
        return list(dict.fromkeys(below + [link for link in runs if link.end in judged]))

    def load_runs(self, tests: Collection[str]) -> list[LinkKey]:
        """Load the runs of these loaded tests that may still count, with their units. Returns their links."""
        return PastLoader(self.transaction, self.found).load_runs(tests)

    def _load_lost_evidence(self, past: PastLoader, judged: Collection[str]) -> list[str]:
        """Load what these items once rested on, and all below that. Returns the tests there, live or retired."""
        graph = self.found
        seen: set[str] = set()
        frontier = {item for item in judged if KINDS[graph.nodes[item].kind].has_verdict}
        while frontier:
            seen |= frontier
            past.load_lost_links(frontier)
            lost: set[str] = set()
            for item in frontier:
                if has_lost_links(graph, known_item(graph, item)):
                    lost.update(link.start for link in lost_into(graph, item, links_with("evidence")))
            lost = {item for item in lost - seen if KINDS[known_item(graph, item).kind].has_verdict}
            lost |= items_of(self.walk("below", [item for item in lost if not known_item(graph, item).retired]))
            frontier = {item for item in lost - seen if KINDS[known_item(graph, item).kind].has_verdict}
        return [item for item in seen if known_item(graph, item).kind == "Test"]

    def load_impact(self, changed: Collection[str]) -> None:
        """Load all that a change to these items affects: their parts, all above those, and hazards of functions."""
        affected: set[str] = set()
        frontier = self.descend(changed)
        while frontier:
            self.climb(frontier)
            above = reach(frontier, lambda item: self.found.ends(item, links_with("impact")), skip=affected)
            affected |= above
            arising = self.step("hazards_of_functions", self.of_kind(above, "Function"))
            frontier = {link.start for link in arising} - affected

    def climb(self, ids: Iterable[str]) -> None:
        """Load everything above these items."""
        self._walk_in_strides("changes/up", ids)

    def descend(self, ids: Collection[str]) -> set[str]:
        """Load the parts and derived requirements of these items, and return them with the items."""
        wholes = [item for item in ids if _can_have_parts(self.found.nodes[item].kind)]
        self._walk_in_strides("changes/parts", wholes)
        return reach(ids, lambda item: self.found.starts(item, links_with("breakdown")))

    def _walk_in_strides(self, query: str, ids: Iterable[str]) -> None:
        """A stride may pass through a retired item, so only the rows that join on to known items are kept."""
        answers = self._answers[query]
        frontier = {item for item in ids if item not in answers}
        while frontier:
            rows_by_item = defaultdict(list)
            for row in self._rows(query, frontier):
                rows_by_item[_near_end(row)].append(row)
            for _ in range(_STRIDE):
                reached: set[str] = set()
                for item in frontier:
                    answers[item] = [self._keep(row) for row in rows_by_item[item]]
                    reached |= items_of(answers[item])
                frontier = {item for item in reached if item not in answers}

    def _rows(self, query: str, ids: Iterable[str]) -> Iterable[Row]:
        for batch in batches(ids):
            yield from self.transaction.graph.query(cypher(query), ids=batch)

    def _keep(self, row: Row) -> LinkKey:
        item = row["item"]
        if item["id"] not in self.found.nodes:
            self.found.nodes[item["id"]] = node_from(item)
        edge = edge_from(row)
        self.found.add_edge(edge)
        return edge.key


def items_of(links: Iterable[LinkKey]) -> set[str]:
    """The items at both ends of these links."""
    items = set()
    for link in links:
        items.add(link.start)
        items.add(link.end)
    return items


@cache
def _can_have_parts(kind: str) -> bool:
    link_types = [LINK_TYPES[name] for name in links_with("breakdown")]
    return any(link_type.allows(part, kind) for link_type, part in product(link_types, KINDS))


def _near_end(row: Row) -> str:
    near: str = row["to_id"] if row["item"]["id"] == row["from_id"] else row["from_id"]
    return near
