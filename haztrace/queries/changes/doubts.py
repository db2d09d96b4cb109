"""What a change will put in doubt: links, passes and approvals."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

from haztrace.analysis.changes.evidence import resting_on_equipment, suspect_afterwards
from haztrace.analysis.evidence.runs import RunJudge
from haztrace.analysis.evidence.verdicts import RESTS_ON
from haztrace.analysis.subgraph import Subgraph
from haztrace.analysis.subgraph import reach as reachable
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.changes.reach import Reach
from haztrace.queries.evidence.loading import assess
from haztrace.queries.hazards.disturbances import COVERS
from haztrace.queries.library import Explorer, find_nodes


class Doubts:
    """`altered` holds each item whose meaning will change, as it will be."""

    def __init__(self, reach: Reach, altered: Mapping[str, Node]) -> None:
        self._reach, self._altered = reach, altered
        self._graph, self._scout = graph, scout = reach.graph, reach.scout
        self.around = live_neighbourhood(scout.transaction, [graph.nodes[item] for item in altered])
        self.suspect_links = sorted(suspect_afterwards(self.around, altered))
        self._undermined = resting_on_equipment(graph, altered) | altered.keys()
        self._units = {unit for design in self._undermined for unit in graph.starts(design, ("INSTANCE_OF",))}
        self._units.update(scout.of_kind(altered, "ConfigItem"))
        self.latest_runs: dict[str, list[Node]] = defaultdict(list)
        self.stale_tests = set(filter(self._goes_stale, self._gather_runs()))
        scout.step("subjects_of_tests", self.stale_tests)
        scout.climb(subject for test in self.stale_tests for subject in graph.ends(test, ("VERIFIES",)))

    def disturbed_hazards(self, signed: Collection[str]) -> set[str]:
        """Those whose approval covers an altered item or one of `signed`, or rests on a pass that goes stale."""
        graph, around, edited = self._graph, self.around, {*self._altered, *signed}
        surroundings = set(self._scout.of_kind(edited, "Accident", "Function", "System"))
        beside = self._scout.of_kind(surroundings, "Accident", "Function")
        changed = (edited - surroundings).union(*(around.starts(item, ("LEADS_TO", "ARISES_IN")) for item in beside))
        covering = reachable(changed, lambda item: graph.ends(item, COVERS))
        resting = reachable(self.stale_tests, lambda item: graph.ends(item, RESTS_ON))
        return set(self._scout.of_kind(covering | resting, "Hazard"))

    def _gather_runs(self) -> list[str]:
        """Returns every test that could go stale."""
        graph, store = self._graph, self._scout.transaction.graph
        used = find_nodes(store, "changes/tests_run_on", ids=sorted(self._units)) if self._units else []
        graph.nodes |= {test.id: test for test in used}
        tests = sorted({*self._reach.tests, *(test.id for test in used)})
        for link in sorted(self._scout.step("latest_runs", tests)):
            self.latest_runs[link.end].append(graph.nodes[link.start])
        self._scout.step("setting", [run.id for test in used for run in self.latest_runs[test.id]])
        return tests

    def _goes_stale(self, test: str) -> bool:
        graph, runs = self._graph, self.latest_runs[test]
        if not runs or any(run.fields["outcome"] != "pass" for run in runs):
            return False
        if test in self._altered or not self._undermined.isdisjoint(graph.ends(test, ("VERIFIES",))):
            return True
        on_changed_units = {not self._units.isdisjoint(graph.ends(run.id, ("RAN_ON",))) for run in runs}
        if len(on_changed_units) == 1:
            return on_changed_units.pop()
        return _is_stale_afterwards(self._scout.transaction, graph.nodes[test], self._altered)


def live_neighbourhood(transaction: Transaction, nodes: list[Node]) -> Subgraph:
    explorer = Explorer(transaction, nodes)
    explorer.step("neighbours", [node.id for node in nodes])
    live = Subgraph(node for node in explorer.found.nodes.values() if not node.retired)
    for link, edge in explorer.found.edges.items():
        if link.start in live.nodes and link.end in live.nodes:
            live.add_edge(edge)
    return live


def _is_stale_afterwards(transaction: Transaction, test: Node, altered: Mapping[str, Node]) -> bool:
    """For a test that passed on several units at once, where the other passes may or may not still count."""
    explorer, now = Explorer(transaction, [test]), transaction.now()
    assess(explorer, [test.id])
    for item in altered.keys() & explorer.found.nodes.keys():
        changed = replace(altered[item], changed_seq=transaction.head.seq + 1, changed_at=now.isoformat())
        explorer.found.nodes[item] = changed
    return RunJudge(explorer.found, now).gap(test) is not None
