"""Judging a test by its latest runs."""

from datetime import datetime
from typing import Literal, NamedTuple

from haztrace.analysis.evidence.latest_run import (
    SECONDS_A_DAY,
    WHOLE_TEST,
    by_case,
    case_of,
    falls_due,
    latest_runs,
    worst_run,
)
from haztrace.analysis.evidence.pass_dependencies import PassDependencies, came_after, outdated_unit
from haztrace.analysis.subgraph import Subgraph
from haztrace.errors import option
from haztrace.graph_schema.records import Node

_WHAT_HAPPENED = {"fail": "failed", "error": "ended in an error", "skip": "was skipped"}
_GIVE_A_DATE = "Import its report with " + option("date") + "."


class RunProblem(NamedTuple):
    """Why a test is no evidence."""

    state: Literal["never run", "failed", "skipped", "stale"]
    message: str


class RunJudge:
    """Right for every test whose latest runs, and all that they depend on, are in the graph."""

    def __init__(self, graph: Subgraph, now: datetime) -> None:
        self._graph = graph
        self._now = now.timestamp()
        changed = [node for node in graph.nodes.values() if node.changed_seq]
        self._dependencies = PassDependencies(graph, changed)

    def problem(self, test: Node) -> RunProblem | None:
        """Why the test is no evidence, or None if it has a pass that counts."""
        runs = latest_runs(self._graph, test.id)
        worst = worst_run(runs)
        if worst is None:
            return RunProblem("never run", f"Test {test.id} has never been run.")
        outcome = str(worst.fields["outcome"])
        if outcome == "pass":
            reason = self._why_test_is_stale(test, runs)
            return RunProblem("stale", reason) if reason else None
        message = f"{_name(test, worst)} {_WHAT_HAPPENED[outcome]} in its latest run, {_when(worst)}."
        passed_cases = {case_of(run) for run in runs if run.fields["outcome"] == "pass"}
        if WHOLE_TEST in passed_cases or case_of(worst) in passed_cases:
            message += " A pass on that date is not known to be later; record a pass with a later date or time."
        return RunProblem("skipped" if outcome == "skip" else "failed", message)

    def deciding_run(self, test: Node) -> Node | None:
        """The worst of the test's latest runs."""
        return worst_run(latest_runs(self._graph, test.id))

    def falls_due(self, test: Node) -> float:
        """When a periodic test that has passed must pass again, in epoch seconds."""
        return falls_due(self._graph, test)

    def _why_test_is_stale(self, test: Node, passes: list[Node]) -> str:
        """A test needs a pass that still counts: of the whole test, or else of each of its cases."""
        first_reason = ""
        for case, runs in by_case(passes).items():
            reasons = [self._why_pass_is_stale(test, run) for run in runs]
            if all(reasons):
                first_reason = first_reason or reasons[0]
            elif case == WHOLE_TEST:
                return ""
        return first_reason

    def _why_pass_is_stale(self, test: Node, run: Node) -> str:
        """Why this pass no longer counts, or nothing."""
        passed = f"{_name(test, run)} last passed {_when(run)}"
        if "report_sha256" in run.fields and run.fields.get("doubt"):
            return f"{passed}, but {run.fields['doubt']}. Run it again."

        for changed in self._dependencies.changes_behind(test.id, run):
            what = "the test" if changed.id == test.id else f"{changed.kind} {changed.id}"
            day = changed.changed_at[:10]
            if run.is_undated:
                return f"{passed}, and {what} changed on {day}. " + _GIVE_A_DATE
            if not came_after(run, changed.changed_seq, changed.changed_at):
                return f"{passed}, before {what} changed on {day}. Run it again."

        outdated = outdated_unit(self._graph, run)
        if outdated:
            unit, design = outdated
            return (
                f"{passed} on {unit.id} at version {unit.fields['version']}, "
                f"but {design.id} is at {design.fields['version']} now. Run it on that version."
            )

        interval = float(test.fields.get("interval_days", 0))
        if interval and run.is_undated:
            return f"{passed} and is due every {interval:g} days. " + _GIVE_A_DATE
        if interval and self._now > run.run_until + interval * SECONDS_A_DAY:
            return f"{passed} and is due every {interval:g} days. Run it again."
        return ""


def _name(test: Node, run: Node) -> str:
    if case_of(run) in (WHOLE_TEST, case_of(test)):
        return f"Test {test.id}"
    return f"Test {test.id} (case {case_of(run)})"


def _when(run: Node) -> str:
    if run.is_undated:
        return "at an unknown time"
    return "on " + str(run.fields["date"]).replace("T", " ")
