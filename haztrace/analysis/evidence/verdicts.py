"""Evidence verdicts: an item is as bad as the worst finding on anything that it rests on."""

import math
from collections import defaultdict
from collections.abc import Mapping
from datetime import datetime
from functools import cached_property

from haztrace.analysis.evidence import verdict_rules
from haztrace.analysis.evidence.dropped_failures import tests_lost_by
from haztrace.analysis.evidence.past import has_lost_links, known_item
from haztrace.analysis.evidence.runs import RunJudge
from haztrace.analysis.evidence.verdict_rules import (
    RESTS_ON,
    cause_without_mitigation,
    failure_dropped,
    is_mere_heading,
    is_mere_proposal,
    is_unmitigated_cause,
    mitigation_without_evidence,
    run_judge,
)
from haztrace.analysis.graph_snapshot import GraphSnapshot
from haztrace.analysis.hazards.waivers import IN_FORCE, after_waiver, waiver_state
from haztrace.analysis.rules import WORST_FIRST, Finding, Rule, Verdict, declared_in
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.dates import span
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.records import Node

__all__ = ["RESTS_ON", "VERDICT_RULES", "Assessment"]

VERDICT_RULES = [rule for rule in declared_in(verdict_rules) if rule.only_in is None]


class Assessment:
    """Right for every item whose evidence is wholly in the subgraph. The work is linear in its size."""

    def __init__(self, graph: Subgraph, now: datetime, known: Mapping[Rule, list[Finding]] | None = None) -> None:
        """`known` gives the findings of all the `VERDICT_RULES`, if they have been worked out already."""
        self._graph = graph
        self._log = GraphSnapshot(graph, now)
        self._by_rule = known or {rule: list(rule.find(self._log)) for rule in VERDICT_RULES}
        self._by_item: dict[str, list[Finding]] = defaultdict(list)
        self._waivers = self._waivers_of_failures()
        for findings in self._by_rule.values():
            for finding in findings:
                if not self._is_waived(finding):
                    self._by_item[finding.item].append(finding)
        self._verdicts = self._spread_upwards()

    @property
    def _runs(self) -> RunJudge:
        return self._log.derived(run_judge)

    def verdict(self, item: str) -> Verdict | None:
        """None for an item that has no verdict."""
        node = self._graph.nodes[item]
        if node.retired or not KINDS[node.kind].has_verdict or is_mere_heading(self._graph, node):
            return None
        verdict = self._verdicts.get(item, "verified")
        if verdict != "failed" and is_unmitigated_cause(self._graph, node):
            return cause_without_mitigation.verdict
        return verdict

    def reasons(self, item: str) -> list[Finding]:
        """Every finding that keeps the item from being verified, worst first."""
        if self.verdict(item) is None:
            return []
        reasons = self.findings_below(item) + cause_without_mitigation.find_on(self._log, self._graph.nodes[item])
        return sorted(reasons, key=Finding.sort_key)

    def findings_below(self, item: str) -> list[Finding]:
        """The findings on the item and on all that it rests on, worst first."""
        findings = []
        for supporting in self.evidence(item):
            findings += self.findings_on(supporting)
        return sorted(findings, key=Finding.sort_key)

    def findings_on(self, item: str) -> list[Finding]:
        """The findings on the item itself."""
        return self._by_item.get(item, [])

    def findings_of(self, rule: Rule) -> list[Finding]:
        """What one of the `VERDICT_RULES` found, waived or not. A proposal without evidence is no gap."""
        if rule is mitigation_without_evidence:
            return [finding for finding in self._by_rule[rule] if not is_mere_proposal(self._graph, finding.item)]
        return self._by_rule[rule]

    def evidence(self, item: str) -> set[str]:
        """The item and all that it rests on."""
        return reach([item], lambda current: self._graph.starts(current, RESTS_ON))

    def deciding_run(self, test: str) -> Node | None:
        """The worst of the runs by which the test is judged."""
        return self._runs.deciding_run(self._graph.nodes[test])

    def falls_due(self, test: Node) -> float:
        """When a periodic test must pass again, as a timestamp."""
        return self._runs.falls_due(test)

    def deciding_runs(self, test: str) -> list[Node]:
        """The runs by which the test is judged."""
        return self._runs.standing(self._graph.nodes[test]).deciding()

    def holds_until(self, item: str) -> float:
        """The timestamp until which time alone cannot change the item's verdict. It is infinite for most items."""
        return self._next_turning_points.get(item, math.inf)

    def holds_since(self, item: str) -> float:
        """The last timestamp at which time alone may have changed the item's verdict."""
        return self._last_turning_points.get(item, -math.inf)

    def next_turning_point(self) -> float:
        """The timestamp until which time alone cannot change any verdict."""
        now = self._log.now.timestamp()
        return min((moment for moment, _ in self._turning_points if moment >= now), default=math.inf)

    @cached_property
    def _next_turning_points(self) -> dict[str, float]:
        now = self._log.now.timestamp()
        return self._first_below(sorted(point for point in self._turning_points if point[0] >= now))

    @cached_property
    def _last_turning_points(self) -> dict[str, float]:
        now = self._log.now.timestamp()
        return self._first_below(sorted((point for point in self._turning_points if point[0] < now), reverse=True))

    @cached_property
    def _turning_points(self) -> list[tuple[float, str]]:
        """Each moment at which time alone may change the findings on an item, with that item."""
        zone = self._log.now.tzinfo
        points = []
        for test in self._log.of_kind("Test"):
            points += [(moment, test.id) for moment in self._runs.turning_points(test, zone)]
        for node in self._graph.nodes.values():
            if KINDS[node.kind].has_verdict and has_lost_links(self._graph, node):
                for lost in tests_lost_by(self._graph, node):
                    removals = self._runs.removals_of_failed_units(known_item(self._graph, lost), zone)
                    points += [(moment, node.id) for moment in removals]
        with_failures = {finding.item for finding in self._by_rule[failure_dropped]}
        for waiver in self._log.of_kind("Waiver"):
            fields = waiver.fields
            if fields["rule"] == failure_dropped.name and fields.get("item") in with_failures and "until" in fields:
                points.append((span(str(fields["until"]), zone)[1], str(fields["item"])))
        return [point for point in points if math.isfinite(point[0])]

    def _first_below(self, points: list[tuple[float, str]]) -> dict[str, float]:
        """For each item, the first in the list of the moments that are its own or of something that it rests on."""
        moments: dict[str, float] = {}
        for moment, start in points:
            above = reach([start], lambda item: self._graph.ends(item, RESTS_ON), skip=moments)
            moments |= dict.fromkeys(above, moment)
        return moments

    def _waivers_of_failures(self) -> dict[str, Node]:
        """Those in force, by item."""
        waivers = {}
        for waiver in self._log.of_kind("Waiver"):
            item = self._graph.nodes.get(str(waiver.fields.get("item")))
            is_of_a_failure = waiver.fields["rule"] == failure_dropped.name and not waiver.retired
            if item and is_of_a_failure and waiver_state(waiver, item, self._log.now) == IN_FORCE:
                waivers[item.id] = waiver
        return waivers

    def _is_waived(self, finding: Finding) -> bool:
        waiver = self._waivers.get(finding.item)
        return waiver is not None and after_waiver(finding, str(waiver.fields["findings"]).splitlines()) is None

    def _spread_upwards(self) -> dict[str, Verdict]:
        items_by_verdict: dict[Verdict, list[str]] = defaultdict(list)
        for item, findings in self._by_item.items():
            for finding in findings:
                items_by_verdict[finding.rule.verdict].append(item)
        verdicts: dict[str, Verdict] = {}
        for verdict in WORST_FIRST:
            above = reach(items_by_verdict[verdict], lambda item: self._graph.ends(item, RESTS_ON), skip=verdicts)
            verdicts |= dict.fromkeys(above, verdict)
        return verdicts
