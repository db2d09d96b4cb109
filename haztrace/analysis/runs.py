"""Judging a test by its latest run."""

from collections import defaultdict
from datetime import datetime

from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import evidence as rules
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import OUTCOMES

_SECONDS_A_DAY = 86_400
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
            doubts = [self._doubt(test, run) for run in runs]
            return Gap(rules.TEST_STALE, test.id, doubts[0]) if all(doubts) else None
        happened = {"fail": "failed", "error": "ended in an error", "skip": "was skipped"}[str(worst.fields["outcome"])]
        message = f"Test {test.id} {happened} in its latest run, on {_when(worst)}."
        if any(run.fields["outcome"] == "pass" for run in runs):
            message += " A pass on that date is not known to be later; record a pass with a later date or time."
        return Gap(rules.TEST_SKIPPED if worst.fields["outcome"] == "skip" else rules.TEST_FAILED, test.id, message)

    def deciding_run(self, test: Node) -> Node | None:
        return min(self._latest_runs(test), key=_goodness, default=None)

    def _latest_runs(self, test: Node) -> list[Node]:
        """Every run that no other run is known to follow. Two runs dated only by the same day both count."""
        runs = [self._graph.nodes[run] for run in sorted(self._graph.starts(test.id, ("RESULT_OF",)))]
        newest = max((run.run_from for run in runs), default=0.0)
        return [run for run in runs if run.run_until >= newest]

    def _doubt(self, test: Node, run: Node) -> str:
        """Why this pass no longer counts, or nothing."""
        passed = f"Test {test.id} last passed on {_when(run)}"
        for changed in self._changes_behind(test, run):
            changed_at = datetime.fromisoformat(changed.changed_at).timestamp()
            if run.added_seq <= changed.changed_seq or run.run_until < changed_at:
                what = "the test" if changed is test else f"{changed.kind} {changed.id}"
                return f"{passed}, before {what} changed on {changed.changed_at[:10]}. Run it again."
        if outdated := self._outdated_unit(run):
            return f"{passed} on {outdated}. Run it on that version."
        interval = float(test.fields.get("interval_days", 0))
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


def _when(run: Node) -> str:
    return str(run.fields["date"]).replace("T", " ")
