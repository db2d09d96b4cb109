"""Which hazards have passed a test in the factory, and at each of their installations."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Literal, NamedTuple

from haztrace.analysis.evidence.configurations import unit_names
from haztrace.analysis.evidence.latest_run import NewestRuns, is_pass, latest
from haztrace.analysis.evidence.replacements import Replacement, replacements_under
from haztrace.analysis.evidence.runs import RunJudge
from haztrace.analysis.evidence.verdict_rules import RESTS_ON, failure_dropped
from haztrace.analysis.programme.field_tests.installations import Installation, Installations
from haztrace.analysis.programme.field_tests.procedures import Approvals
from haztrace.analysis.programme.field_tests.stages import FACTORY, FIELD, stage_of
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.records import LONG_AGO, Node
from haztrace.graph_schema.text import key
from haztrace.graph_schema.values import FAILURES

State = Literal["failed", "passed", "unapproved", "stale", "missing"]
_DECIDING_FIRST: tuple[State, ...] = ("failed", "passed", "unapproved", "stale", "missing")
_IN_THE_FACTORY = ""  # in the place of a site's key
_EVERYWHERE = "*"


class Cell(NamedTuple):
    """What the runs say of a hazard in the factory, or at one installation."""

    state: State
    test: Node | None = None
    run: Node | None = None  # the one that decides the state


class HazardCoverage(NamedTuple):
    """A row of the coverage matrix."""

    hazard: Node
    factory: Cell
    sites: list[tuple[Installation, Cell]]


class _Runs(NamedTuple):
    """The runs of one test that still say something, by the key of their site."""

    passes: dict[str, list[Node]]
    failures: dict[str, list[Node]]
    last_failed: dict[str, float]  # even if a pass at another stage has answered it


class Coverage:
    """For `log.derived`. It needs the whole log."""

    def __init__(self, log: LogSnapshot) -> None:
        self._graph = log.graph
        self._log = log
        # Here each site is held against its own units, so an upgrade at one spoils no pass at another.
        self._judge = RunJudge(log.graph, log.now, counts_unit_changes=False)
        self._installations = Installations(log.graph, self._judge.configurations)
        self.approvals = Approvals(log.graph)
        self._replacements: dict[str, list[Replacement]] = defaultdict(list)  # by the test whose passes they took
        for kind in ("Hazard", "Cause", "Mitigation", "Requirement"):
            for node in log.of_kind(kind):
                for replacement in replacements_under(log.graph, node):
                    self._replacements[replacement.test].append(replacement)
        self._runs: dict[str, _Runs] = {}
        self._cells: dict[tuple[str, Installation | None], Cell] = {}
        self.unapproved: dict[tuple[str, str], Node] = {}  # by test and site, the passes that lack an approval
        self.tests: dict[str, Node] = {}  # all that the hazards rest on
        hazards = log.of_kind("Hazard")
        if log.subjects is not None:
            above = reach(log.subjects, lambda item: log.graph.ends(item, RESTS_ON))
            hazards = [hazard for hazard in hazards if hazard.id in above]
        self.rows = [row for row in map(self._row, hazards) if row]

    def _row(self, hazard: Node) -> HazardCoverage | None:
        """None for a hazard that needs no mitigation, or has only sub-hazards, which have rows of their own."""
        graph = self._graph
        below = [graph.nodes[item] for item in sorted(reach([hazard.id], self._supporters))]
        if not any(node.kind in ("Mitigation", "Requirement") for node in below):
            causes = {graph.nodes[item].kind for item in graph.starts(hazard.id, ("CAUSES",))}
            if "no_mitigation_reason" in hazard.fields or causes == {"Hazard"}:
                return None
        tests = [node for node in below if node.kind == "Test"]
        self.tests.update((test.id, test) for test in tests)
        installations = self._installations.of([node.id for node in below if node.kind == "Component"])
        sites = [(installation, self._cell(tests, installation)) for installation in installations]
        return HazardCoverage(hazard, self._cell(tests, None), sites)

    def _supporters(self, item: str) -> list[str]:
        graph = self._graph
        below = graph.starts(item, RESTS_ON)
        return [one for one in below if graph.nodes[one].kind not in ("Hazard", "ConfigItem", "Document", "Assumption")]

    def _cell(self, tests: list[Node], installation: Installation | None) -> Cell:
        cells = []
        for test in tests:
            if (test.id, installation) not in self._cells:
                self._cells[test.id, installation] = self._cell_of_test(test, installation)
            cells.append(self._cells[test.id, installation])
        return _deciding(cells)

    def _cell_of_test(self, test: Node, installation: Installation | None) -> Cell:
        if test.id not in self._runs:
            self._runs[test.id] = self._sorted_runs(test)
        runs = self._runs[test.id]
        site = key(installation.site) if installation else _IN_THE_FACTORY
        failures = runs.failures.get(site) or runs.failures.get(_EVERYWHERE)
        if failures:
            return Cell("failed", test, failures[0])
        cells = []
        for run in runs.passes.get(site, ()):
            has_failed_since = run.run_until < runs.last_failed[site]
            cells.append(Cell("stale" if has_failed_since else self._state(test, run, installation), test, run))
        cell = _deciding(cells)
        if cell.state == "unapproved" and cell.run:
            self.unapproved[test.id, installation.site if installation else site] = cell.run
        return cell

    def _state(self, test: Node, run: Node, installation: Installation | None) -> State:
        judge = self._judge
        if run.is_undated and installation:
            return "stale"
        if not all(replacement.is_shown_by(run) for replacement in self._replacements[test.id]):
            return "stale"
        if installation and not self._installations.is_as_tested(installation, run):
            return "stale"
        if installation and self._installations.lags_behind_design(installation):
            is_current = judge.holds_for_its_version(test, run)
        else:
            is_current = not judge.why_pass_is_stale(test, run)
        if not is_current:
            return "stale"
        return "unapproved" if self.approvals.problem(test, run) else "passed"

    def _sorted_runs(self, test: Node) -> _Runs:
        by_site = defaultdict(list)
        for name in sorted(self._graph.starts(test.id, ("RESULT_OF",))):
            run = self._graph.nodes[name]
            for site in self._places(run, stage_of(run, test)):
                by_site[site].append(run)

        standing = self._judge.standing(test)
        failures = defaultdict(list)
        findings = self._log.assessment.findings_on(test.id) if standing.dropped_failures else []  # it judges all tests
        is_dropped = any(finding.rule is failure_dropped for finding in findings)
        for run in standing.failures + (standing.dropped_failures if is_dropped else []):
            stage = FACTORY if stage_of(run, test) == FACTORY else FIELD
            # With no unit it is about the design, wherever that is installed.
            places = self._places(run, stage) if unit_names(run) else {_EVERYWHERE}
            for site in places:
                failures[site].append(run)
        passes = {site: _unsuperseded(runs) for site, runs in by_site.items()}
        return _Runs(passes, dict(failures), {site: self._last_failed(runs) for site, runs in by_site.items()})

    def _last_failed(self, runs: list[Node]) -> float:
        """When the last failure among these began, leaving out those on versions that are no longer in use."""
        configurations = self._judge.configurations
        last = LONG_AGO
        for run in runs:
            if run.fields["outcome"] in FAILURES:
                units = configurations.units_of(run)
                if not units or not all(map(configurations.is_out_of_use, units)):
                    last = max(last, run.run_from)
        return last

    def _places(self, run: Node, stage: str) -> set[str]:
        if stage == FIELD:
            return self._installations.sites_of(run) - {_IN_THE_FACTORY}
        return {_IN_THE_FACTORY} if stage == FACTORY else set()


def _unsuperseded(runs: list[Node]) -> list[Node]:
    """The latest passes among the runs at one place, unless a case has been skipped there since it passed."""
    passes = [run for run in runs if is_pass(run)]
    newest = NewestRuns(passes)
    if any(run.fields["outcome"] == "skip" and not newest.follow(run) for run in runs):
        return []
    return latest(passes)


def _deciding(cells: Iterable[Cell]) -> Cell:
    """A failure that stands, or else the best of them."""
    return min(cells, key=lambda cell: _DECIDING_FIRST.index(cell.state), default=Cell("missing"))
