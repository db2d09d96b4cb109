"""Judging a test by its latest run."""

import math
from collections import defaultdict
from datetime import datetime

from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import evidence as rules
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import OUTCOMES

_SECONDS_A_DAY = 86_400
_LONGEST_INTERVAL_DAYS = 365_000  # keeps a due date within the calendar
_WORST_OUTCOME_FIRST = tuple(OUTCOMES)
EQUIPMENT_UPWARDS = ("INSTANCE_OF", "PART_OF", "SATISFIES", "REFINES", "IMPLEMENTS")


class RunJudge:
    def __init__(self, graph: Subgraph, now: datetime) -> None:
        self._graph = graph
        self._now = now.timestamp()
        self._equipment_change = _latest_equipment_changes(graph)

    def gap(self, test: Node) -> Gap | None:
        runs = self._latest_runs(test)
        if not runs:
            return Gap(rules.TEST_NEVER_RUN, test.id, f"Test {test.id} has never been run.")
        worst = min(runs, key=_goodness)
        if worst.fields["outcome"] == "pass":
            doubt = self._doubt_of_passes(test, runs)
            return Gap(rules.TEST_STALE, test.id, doubt) if doubt else None
        happened = {"fail": "failed", "error": "ended in an error", "skip": "was skipped"}[str(worst.fields["outcome"])]
        message = f"{_name(test, worst)} {happened} in its latest run, {_when(worst)}."
        if any(run.fields["outcome"] == "pass" and _case(run) in ("", _case(worst)) for run in runs):
            message += " A pass on that date is not known to be later; record a pass with a later date or time."
        return Gap(rules.TEST_SKIPPED if worst.fields["outcome"] == "skip" else rules.TEST_FAILED, test.id, message)

    def deciding_run(self, test: Node) -> Node | None:
        return min(self._latest_runs(test), key=_goodness, default=None)

    def falls_due(self, test: Node) -> float:
        """When a periodic test that has passed must pass again: the whole of it, or else each of its cases."""
        passed: dict[str, float] = {}
        for run in (self._graph.nodes[run] for run in self._graph.starts(test.id, ("RESULT_OF",))):
            if not run.is_undated:
                passed[_case(run)] = max(run.run_until, passed.get(_case(run), -math.inf))
        last = max(passed.pop("", -math.inf), min(passed.values(), default=-math.inf))
        return last + min(float(test.fields["interval_days"]), _LONGEST_INTERVAL_DAYS) * _SECONDS_A_DAY

    def _latest_runs(self, test: Node) -> list[Node]:
        """Every run that no other run is known to follow. Two runs dated only by the same day both count.

        A run of one case of a test report says nothing about the test's other cases, and so follows none of theirs.
        """
        runs = [self._graph.nodes[run] for run in sorted(self._graph.starts(test.id, ("RESULT_OF",)))]
        cases = list(map(_case, runs))
        if not any(cases):
            latest = max([run.run_from for run in runs], default=0.0)
            return [run for run in runs if run.run_until >= latest]
        newest: dict[str, float] = {}
        for case, run in zip(cases, runs, strict=True):
            newest[case] = max(run.run_from, newest.get(case, run.run_from))
        whole = newest.get("", -math.inf)
        newest[""] = max(newest.values())
        return [run for case, run in zip(cases, runs, strict=True) if run.run_until >= max(newest[case], whole)]

    def _doubt_of_passes(self, test: Node, runs: list[Node]) -> str:
        """It takes a pass that still counts: of the whole test, or else of each of its cases."""
        doubts = defaultdict(list)
        for run in runs:
            doubts[_case(run)].append(self._doubt(test, run))
        if "" in doubts.get("", ()):
            return ""
        return next((of_case[0] for of_case in doubts.values() if all(of_case)), "")

    def _doubt(self, test: Node, run: Node) -> str:
        """Why this pass no longer counts, or nothing."""
        passed = f"{_name(test, run)} last passed {_when(run)}"
        if "report_sha256" in run.fields and (doubt := run.fields.get("doubt")):
            return f"{passed}, but {doubt}. Run it again."
        for changed in self._changes_behind(test, run):
            changed_at = datetime.fromisoformat(changed.changed_at).timestamp()
            what = "the test" if changed is test else f"{changed.kind} {changed.id}"
            if run.is_undated:
                return f"{passed}, and {what} changed on {changed.changed_at[:10]}. Import its report with --date."
            if run.added_seq <= changed.changed_seq or run.run_until < changed_at:
                return f"{passed}, before {what} changed on {changed.changed_at[:10]}. Run it again."
        if outdated := self._outdated_unit(run):
            return f"{passed} on {outdated}. Run it on that version."
        interval = float(test.fields.get("interval_days", 0))
        if interval and run.is_undated:
            return f"{passed} and is due every {interval:g} days. Import its report with --date."
        if interval and self._now > run.run_until + interval * _SECONDS_A_DAY:
            return f"{passed} and is due every {interval:g} days. Run it again."
        return ""

    def _outdated_unit(self, run: Node) -> str:
        """Where a design has changed, and the run used only units of it that are at another version."""
        graph = self._graph
        units_by_design = defaultdict(list)
        for unit in sorted(graph.ends(run.id, ("RAN_ON",))):
            for design in graph.ends(unit, ("INSTANCE_OF",)):
                units_by_design[design].append(unit)
        for design, units in sorted(units_by_design.items()):
            wanted, *used = (graph.nodes[item].fields.get("version") for item in (design, *units))
            if graph.nodes[design].changed_seq and wanted and all(used) and wanted not in used:
                return f"{units[0]} at version {used[0]}, but {design} is at {wanted} now"
        return ""

    def _changes_behind(self, test: Node, run: Node) -> list[Node]:
        graph = self._graph
        verified = sorted(graph.ends(test.id, ("VERIFIES",)))
        ran_on = sorted(graph.ends(run.id, ("RAN_ON",)))
        designs = sorted(design for unit in ran_on for design in graph.ends(unit, ("INSTANCE_OF",)))
        behind = [test, *(graph.nodes[item] for item in verified + ran_on)]
        behind += [self._equipment_change[item] for item in verified + designs if item in self._equipment_change]
        return [node for node in behind if node.changed_seq]


def _latest_equipment_changes(graph: Subgraph) -> dict[str, Node]:
    """For each item, the equipment behind it that changed last: down to a component's parts, then up from those."""
    changed = [node for node in graph.nodes.values() if node.changed_seq and node.kind in ("Component", "ConfigItem")]
    latest: dict[str, Node] = {}
    descended: set[str] = set()
    for node in sorted(changed, key=lambda node: (-node.changed_seq, node.id)):
        parts = reach([node.id], lambda item: graph.starts(item, ("PART_OF",)), skip=descended)
        descended |= parts
        latest |= dict.fromkeys(reach(parts, lambda item: graph.ends(item, EQUIPMENT_UPWARDS), skip=latest), node)
    return latest


def _goodness(run: Node) -> int:
    return _WORST_OUTCOME_FIRST.index(str(run.fields["outcome"]))


def _case(run: Node) -> str:
    return str(run.fields.get("report_case", ""))


def _name(test: Node, run: Node) -> str:
    return f"Test {test.id}" + (f" (case {_case(run)})" if _case(run) not in ("", _case(test)) else "")


def _when(run: Node) -> str:
    return "at an unknown time" if run.is_undated else "on " + str(run.fields["date"]).replace("T", " ")
