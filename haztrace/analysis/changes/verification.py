"""What an implemented change still lacks: link reviews, and passes on the new configuration."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime

from haztrace.analysis.changes.change import Change
from haztrace.analysis.changes.edits import VERSION_FIELDS, text_of
from haztrace.analysis.evidence.configurations import Configurations, UnitOfRun
from haztrace.analysis.evidence.latest_run import WHOLE_TEST, by_case
from haztrace.analysis.evidence.pass_dependencies import came_after
from haztrace.analysis.evidence.runs import RunJudge
from haztrace.analysis.ordering import in_order
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import LinkKey, Node

Versions = dict[str, str]  # by field


class Verification:
    """Judges tests against an implemented change. `evidence` must hold all that their verdicts depend on."""

    def __init__(
        self, implementation: Node, configuration: "NewConfiguration", evidence: Subgraph, now: datetime
    ) -> None:
        self._implementation = implementation
        self._configuration = configuration
        self._judge = RunJudge(evidence, now)

    def problem(self, test: Node) -> str:
        """Why the test does not verify the change, or nothing.

        It must be in order as any test must. It also needs a new pass of the whole test, or else of each case.
        """
        problem = self._judge.problem(test)
        if problem:
            return problem.message
        runs = by_case(self._judge.standing(test).passes)
        of_whole_test = self._problem_of_passes(f"Test {test.id}", runs.get(WHOLE_TEST, []))
        cases = sorted(runs.keys() - {WHOLE_TEST})
        if not of_whole_test or not cases:
            return of_whole_test
        for case in cases:
            name = f"Test {test.id} (case {case})" if len(runs) > 1 else f"Test {test.id}"
            of_case = self._problem_of_passes(name, runs[case])
            if of_case:
                return of_case
        return ""

    def _problem_of_passes(self, name: str, passes: Sequence[Node]) -> str:
        step = self._implementation
        later = [run for run in passes if came_after(run, step.added_seq, text_of(step, "date"))]
        if not later:
            return f"{name} has not passed since the change was implemented. Run it again."
        unchanged_units = set()
        for run in later:
            units = self._configuration.unchanged_units(self._judge.configurations, run)
            if not units:
                return ""
            unchanged_units.update(units)
        named = listing(in_order(unchanged_units))
        return f"{name} passed on {named}, which the change has not reached. Run it on a changed unit."


class NewConfiguration:
    """Tells the units that have a change from those of the same design that were left as they were."""

    def __init__(self, graph: Subgraph, change: Change) -> None:
        """The graph must link each changed unit to its design."""
        new_versions: dict[str, Versions] = {}
        for edit in change.material_edits():
            versions = new_versions.setdefault(edit.item, {})
            if edit.field in VERSION_FIELDS:
                versions[edit.field] = edit.new

        self._changed = {edit.item for edit in change.edits_in_force()}
        self._versions_by_design: dict[str, list[Versions]] = defaultdict(list)
        for item, versions in new_versions.items():
            if change.targets[item].kind == "Component" and versions:
                self._versions_by_design[item].append(versions)
            for design in graph.ends(item, ("INSTANCE_OF",)):
                self._versions_by_design[design].append(versions)

    def unchanged_units(self, configurations: Configurations, run: Node) -> list[str]:
        """The run's units of each changed design, if none of them has the change."""
        unchanged = []
        for design, units in configurations.units_by_design(run).items():
            if design in self._versions_by_design and not any(self._has_change(unit, design) for unit in units):
                unchanged += [unit.id for unit in units]
        return unchanged

    def _has_change(self, unit: UnitOfRun, design: str) -> bool:
        if unit.id in self._changed:
            return True
        return any(versions and unit.build.has(versions) for versions in self._versions_by_design[design])


def suspect_links_in(graph: Subgraph) -> list[LinkKey]:
    """The links that need a review, sorted."""
    return sorted(link for link in graph.edges if graph.changed_ends(link))


def verification_problems(verification: Verification, tests: Iterable[Node], suspect: Iterable[LinkKey]) -> list[str]:
    """All that must be put right before the change can be verified."""
    problems = []
    for test in tests:
        problem = verification.problem(test)
        if problem:
            problems.append(problem)
    for link in suspect:
        problems.append(f"The link {link} is suspect. Review it.")
    return problems


def without_new_pass_on_a_unit(graph: Subgraph, implementation: Node, tests: Collection[str]) -> tuple[str, ...]:
    """The tests of which no run that was recorded after the implementation says which unit it used."""
    without = set(tests)
    for test in tests:
        for run in graph.starts(test, ("RESULT_OF",)):
            if graph.nodes[run].added_seq > implementation.added_seq and graph.ends(run, ("RAN_ON",)):
                without.discard(test)
    return in_order(without)
