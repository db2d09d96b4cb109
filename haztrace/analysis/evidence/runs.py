"""Judging a test by its latest runs."""

from datetime import datetime, tzinfo
from typing import Literal, NamedTuple

from haztrace.analysis.evidence.configurations import Configurations, unit_names
from haztrace.analysis.evidence.latest_run import (
    SECONDS_A_DAY,
    WHOLE_TEST,
    by_case,
    case_of,
    falls_due,
    is_failure,
    is_pass,
    worst_run,
)
from haztrace.analysis.evidence.pass_dependencies import PassDependencies, came_after
from haztrace.analysis.evidence.past import lost_into, made_after
from haztrace.analysis.evidence.replacements import past_equipment_changes
from haztrace.analysis.evidence.standing_runs import StandingRuns
from haztrace.analysis.subgraph import Subgraph
from haztrace.errors import option
from haztrace.graph_schema.dates import span
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node

_WHAT_HAPPENED = {"fail": "failed", "error": "ended in an error", "skip": "was skipped"}
_GIVE_A_DATE = "Import its report with " + option("date") + "."


class RunProblem(NamedTuple):
    """Why a test is no evidence."""

    state: Literal["never run", "failed", "skipped", "stale"]
    message: str


class RunJudge:
    """Right for every test whose runs, and all that they depend on, `Traversal.load_evidence` has put in the graph."""

    def __init__(self, graph: Subgraph, now: datetime, counts_unit_changes: bool = True) -> None:
        """Without `counts_unit_changes`, the caller must itself hold each pass against the units that concern it."""
        self._graph = graph
        self._now = now.timestamp()
        self.configurations = Configurations(graph, now.date().isoformat())
        self._standing: dict[str, StandingRuns] = {}
        changed = [node for node in graph.nodes.values() if node.changed_seq]
        changed += [node for node in graph.past.nodes.values() if node.changed_seq and node.kind == "ConfigItem"]
        past = list(past_equipment_changes(graph))
        if not counts_unit_changes:
            changed = [node for node in changed if node.kind != "ConfigItem"]
            past = [change for change in past if change.node.kind != "ConfigItem"]
        self._dependencies = PassDependencies(graph, changed, past)

    def standing(self, test: Node) -> StandingRuns:
        """What the test's runs still say."""
        if test.id not in self._standing:
            self._standing[test.id] = StandingRuns(self._graph, test, self.configurations)
        return self._standing[test.id]

    def problem(self, test: Node) -> RunProblem | None:
        """Why the test is no evidence, or None if it has a pass that counts."""
        standing = self.standing(test)
        runs = standing.deciding()
        worst = worst_run([run for run in runs if run in standing.failures]) or worst_run(standing.skips())
        if worst:
            return RunProblem("failed" if is_failure(worst) else "skipped", self._why_it_stands(test, worst, runs))
        for run in runs:
            if not is_pass(run):
                message = f"{name_of(test, run)} has not passed, and last ran {self._on_other_version(run)}"
                return RunProblem("never run", message)
        if not runs:
            return RunProblem("never run", f"Test {test.id} has never been run.")
        reason = self._why_test_is_stale(test, runs)
        return RunProblem("stale", reason) if reason else None

    def deciding_run(self, test: Node) -> Node | None:
        """The worst of the runs by which the test is judged."""
        return worst_run(self.standing(test).deciding())

    def falls_due(self, test: Node) -> float:
        """When a periodic test that has passed must pass again, in epoch seconds."""
        return falls_due(test, self.standing(test).passes)

    def turning_points(self, test: Node, zone: tzinfo | None) -> list[float]:
        """The moments at which time alone may change the test's verdict: a pass expires, or a failed version leaves."""
        moments = [self.falls_due(test)] if "interval_days" in test.fields else []
        return moments + self.removals_of_failed_units(test, zone)

    def removals_of_failed_units(self, test: Node, zone: tzinfo | None) -> list[float]:
        """The moments at which a unit leaves service, or left it, whose design has failed the test."""
        standing = self.standing(test)
        moments = []
        for run in standing.failures + standing.dropped_failures:
            for design in self.configurations.units_by_design(run):
                moments += [span(day, zone)[0] for day in self.configurations.planned_removals(design)]
        for run in standing.possible_failures:
            for design in self.configurations.units_by_design(run):
                moments += [span(day, zone)[0] for day in self.configurations.past_removals(design)]
        return moments

    def passes_by_configuration(self, test: Node) -> list[Node]:
        """The latest pass on each unit and version, if it is of the test and its requirements as they now read.

        One that names no design is about the design as it then stood, so it must not be stale in any way.
        """
        passes = []
        for run in self.standing(test).all_passes:
            if not self.configurations.units_by_design(run) and self.why_pass_is_stale(test, run):
                continue
            if self._is_of_present_wording(test, run):
                passes.append(run)
        return passes

    def holds_for_its_version(self, test: Node, run: Node) -> bool:
        """Whether a pass still counts for the version that it was on, though the design may have moved on."""
        return self._is_of_present_wording(test, run) and not self._has_expired(test, run)

    def _is_of_present_wording(self, test: Node, run: Node) -> bool:
        wording = [test, *(self._graph.nodes[item] for item in self._graph.ends(test.id, ("VERIFIES",)))]
        changed = [node for node in wording if node.changed_seq]
        return not _doubt(run) and all(came_after(run, node.changed_seq, node.changed_at) for node in changed)

    def _has_expired(self, test: Node, run: Node) -> bool:
        interval = float(test.fields.get("interval_days", 0))
        return bool(interval) and self._now > run.run_until + interval * SECONDS_A_DAY

    def _why_it_stands(self, test: Node, worst: Node, runs: list[Node]) -> str:
        happened = f"{name_of(test, worst)} {_WHAT_HAPPENED[str(worst.fields['outcome'])]}"
        passes = [run for run in runs if is_pass(run) and case_of(run) in (WHOLE_TEST, case_of(worst))]
        is_elsewhere = any(unit_names(run) != unit_names(worst) for run in passes)
        if is_failure(worst) and is_elsewhere and unit_names(worst):
            return (
                f"{happened} {when_and_where(worst)}, and a pass elsewhere does not answer that. Run it there again. "
                f"If the run was at fault, retire {worst.id} and have the safety authority accept that."
            )
        message = f"{happened} in its latest run, {_when(worst)}."
        if any(self.configurations.outdated_unit(run) or run.run_from > worst.run_until for run in passes):
            message += " A pass on another version, or from another suite that day, does not answer it. Run it again."
        elif passes:
            message += " A pass on that date is not known to be later; record a pass with a later date or time."
        return message

    def _why_test_is_stale(self, test: Node, passes: list[Node]) -> str:
        """A test needs a pass that still counts: of the whole test, or else of each of its cases."""
        first_reason = ""
        for case, runs in by_case(passes).items():
            reasons = [self.why_pass_is_stale(test, run) for run in runs]
            if all(reasons):
                first_reason = first_reason or reasons[0]
            elif case == WHOLE_TEST:
                return ""
        return first_reason

    def why_pass_is_stale(self, test: Node, run: Node) -> str:
        """Why this pass no longer counts, or nothing."""
        passed = f"{name_of(test, run)} last passed {_when(run)}"
        if _doubt(run):
            return f"{passed}, but {_doubt(run)}. Run it again."

        for changed, _, old in self._dependencies.changes_behind(test.id, run):
            what = "the test" if changed.id == test.id else f"{changed.kind} {changed.id}"
            change = f"{what} took the place of {old}" if old else f"{what} changed"
            day = changed.changed_at[:10]
            if run.is_undated:
                return f"{passed}, and {change} on {day}. " + _GIVE_A_DATE
            if not came_after(run, changed.changed_seq, changed.changed_at):
                return f"{passed}, before {change} on {day}. Run it again."

        if self.configurations.outdated_unit(run):
            return f"{name_of(test, run)} last passed {self._on_other_version(run)}"
        unknown = self.configurations.unit_of_unknown_version(run)
        if unknown:
            return (
                f"{passed} on {unknown[0].id}, which states no version, and {unknown[1]} has changed since that unit "
                "was entered. State its version, and run the test again."
            )
        former = self._former_design(test, run)
        if former:
            return f"{passed} on a unit of {former}, which has been replaced. Run it on the present design."

        interval = float(test.fields.get("interval_days", 0))
        if interval and run.is_undated:
            return f"{passed} and is due every {interval:g} days. " + _GIVE_A_DATE
        if self._has_expired(test, run):
            return f"{passed} and is due every {interval:g} days. Run it again."
        return ""

    def _on_other_version(self, run: Node) -> str:
        outdated = self.configurations.outdated_unit(run)
        assert outdated
        unit, design = outdated
        return (
            f"{_when(run)} on {unit.id} at version {unit.build}, "
            f"but {design} is at {self.configurations.design_build(design)} now. Run it on that version."
        )

    def _former_design(self, test: Node, run: Node) -> str:
        """A design of the run's units that no longer satisfies what the test verifies, where none of them does."""
        designs = self.configurations.units_by_design(run).keys()
        for subject in sorted(self._graph.ends(test.id, ("VERIFIES",))) if designs else ():
            present = self._graph.starts(subject, ("SATISFIES",))
            for lost in lost_into(self._graph, subject, ("SATISFIES",)):
                if lost.start in designs and designs.isdisjoint(present) and made_after(self._graph, lost, subject):
                    return lost.start
        return ""


def name_of(test: Node, run: Node) -> str:
    """The test, with the run's case if the test has several."""
    if case_of(run) in (WHOLE_TEST, case_of(test)):
        return f"Test {test.id}"
    return f"Test {test.id} (case {case_of(run)})"


def when_and_where(run: Node) -> str:
    """Such as 'on 2025-03-01 on U-1'."""
    units = unit_names(run)
    return f"{_when(run)} on {listing(units)}" if units else _when(run)


def _doubt(run: Node) -> str:
    return str(run.fields.get("doubt", "")) if "report_sha256" in run.fields else ""


def _when(run: Node) -> str:
    if run.is_undated:
        return "at an unknown time"
    return "on " + str(run.fields["date"]).replace("T", " ")
