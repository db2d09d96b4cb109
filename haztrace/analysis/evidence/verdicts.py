"""Evidence verdicts: an item is as bad as the worst gap in anything it rests on."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from haztrace.analysis.evidence.runs import RunJudge
from haztrace.analysis.loops import find_loops
from haztrace.analysis.rules import WORST_FIRST, Gap, Verdict
from haztrace.analysis.rules import evidence as rules
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import LinkKey, Node

# The end of each of these links rests on its start.
RESTS_ON = frozenset(
    {"CAUSES", "MITIGATES", "IMPLEMENTS", "REFINES", "VERIFIES"}
    | {"SATISFIES", "FAILS_AS", "PART_OF", "INSTANCE_OF", "SUPPORTS"}
)


class Assessment:
    """Right for every item whose evidence is wholly in the subgraph. The work is linear in its size."""

    def __init__(self, graph: Subgraph, now: datetime) -> None:
        self._graph = graph
        self._runs = RunJudge(graph, now)
        self.gaps = sorted(self._find_gaps(), key=Gap.sort_key)
        self._verdicts = self._spread_upwards()

    def verdict(self, item: str) -> Verdict | None:
        node = self._graph.nodes[item]
        if node.retired or not KINDS[node.kind].has_verdict or self._is_mere_heading(node):
            return None
        verdict = self._verdicts.get(item, "verified")
        return "incomplete" if verdict != "failed" and self._is_bare_cause(node) else verdict

    def reasons(self, item: str) -> list[Gap]:
        """Every gap that keeps the item from being verified, worst first."""
        if self.verdict(item) is None:
            return []
        below = reach([item], lambda current: self._graph.starts(current, RESTS_ON))
        gaps = [gap for gap in self.gaps if gap.item in below]
        if self._is_bare_cause(self._graph.nodes[item]):
            gaps.append(Gap(rules.CAUSE_WITHOUT_MITIGATION, item, f"Cause {item} has no mitigation."))
        return sorted(gaps, key=Gap.sort_key)

    def deciding_run(self, test: str) -> Node | None:
        return self._runs.deciding_run(self._graph.nodes[test])

    def falls_due(self, test: Node) -> float:
        return self._runs.falls_due(test)

    def _spread_upwards(self) -> dict[str, Verdict]:
        items_by_verdict = defaultdict(list)
        for gap in self.gaps:
            items_by_verdict[gap.rule.verdict].append(gap.item)
        verdicts: dict[str, Verdict] = {}
        for verdict in WORST_FIRST:
            above = reach(items_by_verdict[verdict], lambda item: self._graph.ends(item, RESTS_ON), skip=verdicts)
            verdicts |= dict.fromkeys(above, verdict)
        return verdicts

    def _find_gaps(self) -> Iterator[Gap]:
        graph = self._graph
        judged = (node for node in graph.nodes.values() if node.kind != "TestRun")
        yield from filter(None, map(self._own_gap, judged))
        support = [link for link in graph.edges if link.type in RESTS_ON]
        yield from filter(None, (suspect_gap(graph, link) for link in support))
        for loop in find_loops(support):
            yield Gap(rules.LOOP, loop[0], f"The links between {listing(loop)} form a loop. Unlink one of them.")

    def _own_gap(self, node: Node) -> Gap | None:
        name = f"{node.kind} {node.id}"
        if node.is_placeholder:
            return Gap(rules.PLACEHOLDER, node.id, f"{name} is cited in {node.source_file} but is not imported yet.")
        if self._is_mere_heading(node):
            return None
        if node.kind == "Hazard":
            return self._hazard_gap(node)
        if node.kind == "Test":
            return self._runs.gap(node)
        if node.kind == "Mitigation" and not self._graph.starts(node.id, ("IMPLEMENTS", "VERIFIES")):
            return Gap(rules.MITIGATION_WITHOUT_EVIDENCE, node.id, f"{name} has no requirement and no test.")
        if node.kind == "Requirement" and not self._graph.starts(node.id, ("REFINES", "VERIFIES")):
            return Gap(rules.REQUIREMENT_UNVERIFIED, node.id, f"{name} has no test and no derived requirement.")
        return None

    def _hazard_gap(self, hazard: Node) -> Gap | None:
        """A cause without a mitigation is a gap only where the hazard has no answer of its own."""
        if "no_mitigation_reason" in hazard.fields or self._graph.starts(hazard.id, ("MITIGATES",)):
            return None
        causes = self._graph.starts(hazard.id, ("CAUSES",))
        bare = sorted(cause for cause in causes if self._is_bare_cause(self._graph.nodes[cause]))
        if causes and not bare:
            return None
        detail = f" of its own, and none for its cause {listing(bare)}" if bare else " and no reason for needing none"
        return Gap(rules.HAZARD_WITHOUT_MITIGATION, hazard.id, f"Hazard {hazard.id} has no mitigation{detail}.")

    def _is_mere_heading(self, node: Node) -> bool:
        """A heading needs no evidence, until something rests on it."""
        return node.is_heading and not self._graph.ends(node.id, RESTS_ON)

    def _is_bare_cause(self, node: Node) -> bool:
        return node.kind == "Cause" and not self._graph.starts(node.id, ("MITIGATES",))


def suspect_gap(graph: Subgraph, link: LinkKey) -> Gap | None:
    if not (changed := graph.changed_ends(link)):
        return None
    message = f"The link {link} is suspect: {' and '.join(changed)} changed and nobody has reviewed the link since."
    return Gap(rules.SUSPECT_LINK, link.end, message)
