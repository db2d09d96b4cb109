"""Loading what each stage of an impact analysis needs to see, in few rounds of queries."""

from collections.abc import Collection, Mapping, Sequence

from haztrace.analysis.changes.impact_rule import ImpactScope, affected_by, changed_nodes
from haztrace.analysis.changes.indirect_hazards import dependent_wholes, indirect_hazards
from haztrace.analysis.changes.invalidation import Altered, InvalidatedEvidence, goes_stale, is_stale_afterwards
from haztrace.analysis.evidence.configurations import Configurations
from haztrace.analysis.evidence.pass_dependencies import PassDependencies
from haztrace.analysis.evidence.standing_runs import StandingRuns
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.platform.store import Transaction
from haztrace.queries.library import find_nodes
from haztrace.queries.traversal import Traversal, items_of


class ImpactLoader:
    """Loads the `scope` of a change to some live items. Each method loads more, and hands it to its analysis.

    `targets` holds the live targets of each change, by the id of the change.
    """

    def __init__(
        self, transaction: Transaction, items: Sequence[Node], targets: Mapping[str, Sequence[Node]] | None = None
    ) -> None:
        changed = changed_nodes(items, targets or {})
        self.transaction = transaction
        self.traversal = Traversal(transaction, changed.values())
        self.graph = self.traversal.found
        self.traversal.load_impact(changed)
        self.traversal.step("changes/beside", affected_by(self.graph, changed))
        self.scope = ImpactScope(self.graph, items, targets or {})

    def invalidated_evidence(self, altered: Altered) -> InvalidatedEvidence:
        """The links and passes that will no longer count. Also loads all that rests on those passes."""
        neighbourhood = live_neighbourhood(self.transaction, [self.graph.nodes[item] for item in altered])
        planned = PassDependencies(self.graph, altered.values())
        latest_runs = self._latest_runs(planned.affected_units())
        stale_tests = set()
        for test, runs in latest_runs.items():
            is_stale = goes_stale(planned, test, runs)
            if is_stale is None:
                is_stale = self._judge_in_full(self.graph.nodes[test], altered)
            if is_stale:
                stale_tests.add(test)
        self.traversal.step("subjects_of_tests", stale_tests)
        subjects = []
        for test in stale_tests:
            subjects += self.graph.ends(test, ("VERIFIES",))
        self.traversal.climb(subjects)
        return InvalidatedEvidence(altered, neighbourhood, latest_runs, stale_tests)

    def indirect_hazards(self, invalidated: InvalidatedEvidence) -> dict[str, tuple[str, ...]]:
        """The hazards beyond the impact rule that are worth a look, with their paths."""
        traversal = self.traversal
        wholes = dependent_wholes(self.scope)
        traversal.load_impact(wholes)
        systems = traversal.of_kind([*self.scope.below, *traversal.descend(wholes)], "System")
        arising = traversal.step("hazards_of_functions", systems)
        traversal.climb([link.start for link in arising])
        designs = set()
        for item in self.scope.changed:
            designs.update(self.graph.ends(item, ("INSTANCE_OF",)))
        traversal.load_impact(designs)
        self.graph.nodes.update(invalidated.neighbourhood.nodes)
        hazards = indirect_hazards(self.scope, invalidated)
        traversal.climb(hazards)  # for their systems
        return hazards

    def units_and_documents(self) -> tuple[list[str], list[str]]:
        """The units concerned, and the documents and assumptions that support them or an affected item."""
        units = self.scope.add_units()
        self.traversal.step("changes/beside", units)
        return units, self.scope.add_documents(units)

    def uncovered_requirements(self) -> set[str]:
        """Affected requirements with no test of their own, and none of any requirement derived from them."""
        candidates = self.scope.uncovered_requirements()  # their derived requirements may not be loaded yet
        self.traversal.step("changes/beside", self.traversal.descend(candidates))
        return self.scope.uncovered_requirements()

    def below_hazards(self, hazards: set[str]) -> Subgraph:
        """All that leads to these hazards by the impact rule, with the changes to it.

        It stops at any other hazard, because a hazard of the whole railway has most of the log below it.
        """
        traversal = Traversal(self.transaction, [self.graph.nodes[hazard] for hazard in hazards])

        def sources(items: Collection[str]) -> set[str]:
            return {link.start for link in traversal.step("changes/sources", items)}

        functions = traversal.of_kind(items_of(traversal.step("setting", hazards)), "Function")
        found: set[str] = set()
        frontier = hazards.union(functions)
        while frontier:
            found |= frontier
            below = sources(frontier) - found
            frontier = below.difference(traversal.of_kind(below, "Hazard", "Change"))

        # A change to a whole, or to a unit of it, reaches down to its parts.
        parts = traversal.of_kind(found, "Component", "Function", "Requirement")
        wholes = items_of(traversal.walk("changes/wholes", parts)) - found
        other_hazards = set(traversal.of_kind(traversal.found.nodes, "Hazard")) - hazards
        units = traversal.of_kind(sources(wholes), "ConfigItem")
        sources([*other_hazards, *units])  # for the changes to these
        return traversal.found

    def _latest_runs(self, units: set[str]) -> dict[str, list[Node]]:
        """Of the tests in the scope, and of any other that has been run on one of the units."""
        run_on_units = []
        if units:
            run_on_units = find_nodes(self.transaction.graph, "changes/tests_run_on", ids=sorted(units))
        self.graph.nodes.update({test.id: test for test in run_on_units})
        tests = sorted({test.id for test in run_on_units}.union(self.scope.tests))
        evidence = Traversal(self.transaction, [self.graph.nodes[test] for test in tests])
        evidence.load_runs(tests)
        configurations = Configurations(evidence.found, self.transaction.now().date().isoformat())
        latest_runs = {}
        for test in tests:
            latest_runs[test] = StandingRuns(evidence.found, self.graph.nodes[test], configurations).deciding()
            for run in latest_runs[test]:
                self.graph.nodes[run.id] = run
                self.graph.add_edge(evidence.found.edges[LinkKey(run.id, "RESULT_OF", test)])
        runs = []
        for test_on_unit in run_on_units:
            runs += [run.id for run in latest_runs[test_on_unit.id]]
        self.traversal.step("setting", runs)
        return latest_runs

    def _judge_in_full(self, test: Node, altered: Altered) -> bool:
        evidence = Traversal(self.transaction, [test])
        evidence.load_evidence([test.id])
        next_entry = self.transaction.head.seq + 1
        return is_stale_afterwards(evidence.found, test, altered, next_entry, self.transaction.now())


def hazards_reached(transaction: Transaction, items: Sequence[Node]) -> list[str]:
    """The hazards that a change to these live items reaches by the impact rule."""
    traversal = Traversal(transaction, items)
    changed = [node.id for node in items]
    traversal.load_impact(changed)
    return traversal.of_kind(affected_by(traversal.found, changed), "Hazard")


def live_neighbourhood(transaction: Transaction, nodes: Sequence[Node]) -> Subgraph:
    """The items with their links to live items, and those items."""
    traversal = Traversal(transaction, nodes)
    traversal.step("neighbours", [node.id for node in nodes])
    live = Subgraph(node for node in traversal.found.nodes.values() if not node.retired)
    for link, edge in traversal.found.edges.items():
        if link.start in live.nodes and link.end in live.nodes:
            live.add_edge(edge)
    return live
