"""The parts of `Traversal.load_evidence` that look into the past: runs, their units, and retired or unlinked items."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Any

from haztrace.analysis.evidence.configurations import Configurations, unit_names
from haztrace.analysis.evidence.latest_run import is_failure, runs_that_may_count
from haztrace.analysis.evidence.past import item_named, known_item
from haztrace.analysis.evidence.standing_runs import dated_copies
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.item_history import removed_links
from haztrace.graph_schema.records import Edge, LinkKey, Node
from haztrace.platform.graph import batches
from haztrace.platform.properties import edge_from, node_from
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher, find_nodes

_BRIEF_FIELDS = {"outcome": "outcome", "name": "report_case", "suite": "report_suite", "configuration": "configuration"}


class PastLoader:
    """Adds to a graph. Whatever is retired goes to its `past`, and so does a link with a retired end."""

    def __init__(self, transaction: Transaction, graph: Subgraph) -> None:
        self._transaction = transaction
        self._graph = graph
        self._with_lost_links: set[str] = set()

    def load_lost_links(self, ids: Iterable[str]) -> None:
        """The evidence links that these items have lost, and the items at their other ends."""
        new = set(ids) - self._with_lost_links
        self._with_lost_links |= new
        self._follow("past_links", new)
        ends: set[str] = set()
        for item in new:
            for link in removed_links(known_item(self._graph, item)):
                ends.update((link.start, link.end))
        self._load(ends)

    def load_runs(self, tests: Collection[str]) -> list[LinkKey]:
        """The runs that may count, with their units and those units' history. Returns the live links to the tests."""
        briefs = self._brief_runs(tests)
        unlinked = set()
        for test in tests:
            unlinked |= {
                link.start for link in removed_links(known_item(self._graph, test)) if link.type == "RESULT_OF"
            }
        self._load(unlinked)
        every_run = [known_item(self._graph, run) for run in unlinked]
        for runs in briefs.values():
            every_run += runs
        self._load_units(every_run)

        configurations = Configurations(self._graph, self._transaction.now().date().isoformat())
        links = []
        chosen = []
        for test, runs in briefs.items():
            for run in runs_that_may_count(runs, configurations):
                links.append(LinkKey(run.id, "RESULT_OF", test))
                chosen.append(run)
        self._load([*(run.id for run in chosen), *dated_copies(chosen)])
        edges = self._transaction.graph.edges_from(run.id for run in chosen)
        for link in [*links, *(link for link in edges if link.type == "RAN_ON")]:
            self._add_edge(edges[link])
        if unlinked or any(is_failure(run) for run in chosen):
            for waiver in find_nodes(self._transaction.graph, "evidence/run_waivers"):
                self._add_node(waiver)
        return [link for link in links if link in self._graph.edges]

    def _brief_runs(self, tests: Collection[str]) -> dict[str, list[Node]]:
        """By test, with no more of each run than it takes to tell whether it may count."""
        runs = defaultdict(list)
        for row in self._rows("latest_runs", tests):
            shared = {field: row[column] for column, field in _BRIEF_FIELDS.items() if row[column]}
            for until, since, run, date, entry, retired in row["runs"]:
                brief = Node(run, "TestRun", shared | {"date": date}, retired, added_seq=entry)
                brief.run_from = since or 0.0
                brief.run_until = until or 0.0
                brief.unit_ids = row["units"] or ""
                runs[row["test"]].append(brief)
        return runs

    def _load_units(self, runs: Iterable[Node]) -> None:
        names = set()
        for run in runs:
            names.update(unit_names(run))
        self._load(names)
        named = [item_named(self._graph, name) for name in names]
        units = [node.id for node in named if node and node.kind == "ConfigItem"]
        self._follow("installations", units)
        self._follow("subjects_of_tests", units)
        self.load_lost_links(units)

    def _load(self, ids: Iterable[str]) -> None:
        missing = [item for item in ids if item_named(self._graph, item) is None]
        for node in self._transaction.graph.nodes(missing).values():
            self._add_node(node)

    def _follow(self, query: str, ids: Iterable[str]) -> None:
        for row in self._rows(query, ids):
            if item_named(self._graph, row["item"]["id"]) is None:
                self._add_node(node_from(row["item"]))
            self._add_edge(edge_from(row))

    def _rows(self, query: str, ids: Iterable[str]) -> Iterable[dict[str, Any]]:
        for batch in batches(ids):
            yield from self._transaction.graph.query(cypher(query), ids=batch)

    def _add_node(self, node: Node) -> None:
        graph = self._graph.past if node.retired else self._graph
        graph.nodes[node.id] = node

    def _add_edge(self, edge: Edge) -> None:
        is_past = any(known_item(self._graph, item).retired for item in (edge.key.start, edge.key.end))
        (self._graph.past if is_past else self._graph).add_edge(edge)
