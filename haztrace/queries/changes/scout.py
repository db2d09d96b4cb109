"""Gathering what a change reaches, in few rounds of queries."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from haztrace.analysis.changes.spread import DOWN, affected_by
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.platform.graph import batches
from haztrace.platform.properties import edge_from, node_from
from haztrace.platform.store import Transaction
from haztrace.queries.library import Explorer, cypher

_STRIDE = 5  # steps in one round of up.cypher or parts.cypher


class Scout(Explorer):
    """Asks each query about each item once, so that walks which meet cost nothing twice. Read answers in `found`."""

    def __init__(self, transaction: Transaction, starts: Iterable[Node]) -> None:
        super().__init__(transaction, starts)
        self._asked: dict[str, set[str]] = defaultdict(set)

    def step(self, query: str, ids: Iterable[str]) -> list[LinkKey]:
        new = set(ids) - self._asked[query]
        self._asked[query] |= new
        return super().step(query, new)

    def gather_impact(self, changed: Collection[str]) -> None:
        self.climb(self.descend(changed))
        functions = self.of_kind(affected_by(self.found, changed), "Function")
        self.climb(link.start for link in self.step("hazards_of_functions", functions))

    def climb(self, ids: Iterable[str]) -> None:
        self._stride("changes/up", "from_id", ids)

    def descend(self, ids: Collection[str]) -> set[str]:
        """Returns the items with all their parts and derived requirements."""
        self._stride("changes/parts", "to_id", self.of_kind(ids, "System", "Function", "Component", "Requirement"))
        return reach(ids, lambda item: self.found.starts(item, DOWN))

    def _stride(self, query: str, near_end: str, ids: Iterable[str]) -> None:
        """Only rows that join on to what is known are kept, which leaves out whatever lies past a retired item."""
        asked = self._asked[query]
        frontier = set(ids) - asked
        while frontier:
            rows = defaultdict(list)
            for batch in batches(frontier):
                for row in self.transaction.graph.query(cypher(query), ids=batch):
                    rows[row[near_end]].append(row)
            for _ in range(_STRIDE):
                asked |= frontier
                reached = [row for item in frontier for row in rows[item]]
                for row in reached:
                    self.found.add_edge(edge_from(row))
                    if row["item"]["id"] not in self.found.nodes:
                        self.found.nodes[row["item"]["id"]] = node_from(row["item"])
                frontier = {row["item"]["id"] for row in reached} - asked
