"""Putting the argument together. It decides nothing anew: every gap in it is a finding of the rulebook."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from haztrace.analysis.argument.claims import TOP, Claim, claim_about
from haztrace.analysis.argument.hazard_claims import HazardClaims
from haztrace.analysis.argument.own_elements import THE_TOP, OwnElements
from haztrace.analysis.argument.own_gaps import challenge_gaps, loop_gaps, support_gaps
from haztrace.analysis.argument.placing import Places
from haztrace.analysis.argument.rules import claim_unsupported
from haztrace.analysis.argument.states import Gap, state_of, worst_first
from haztrace.analysis.argument.structure import Element, Structure
from haztrace.analysis.argument.top_claims import add_top_claims
from haztrace.analysis.hazards.life_cycle_rules import approval_lapsed, hazard_unresolved, safety_critical_unresolved
from haztrace.analysis.hazards.scope import hazards_in_scope, is_in_scope
from haztrace.analysis.hazards.steps import CLOSED, steps_of
from haztrace.analysis.programme.assessment.findings import open_major_findings
from haztrace.analysis.rules import Finding, Rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.areas.argument import CONTEXT, COUNTER_SOLUTION, GOAL, JUSTIFICATION, STRATEGY
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.text import excerpt

_MOST_QUOTED = 3


class WaivedFinding(NamedTuple):
    """A waiver in force, as the argument shows it."""

    waiver: str
    rule: Rule
    item: str
    text: str


def build_argument(
    log: LogSnapshot, blockers: Sequence[Finding], waived: Iterable[WaivedFinding]
) -> tuple[Structure, list[Element]]:
    """The structure, and its elements in reading order. The top claim is first, and has a gap for every blocker."""
    builder = _Builder(log)
    builder.add_own_elements()
    builder.place_gaps_in_evidence()
    builder.place_blockers(blockers)
    for one in waived:
        waiver = Claim(f"J:waiver:{one.waiver}", JUSTIFICATION, one.text, one.waiver)
        builder.add_context(waiver, builder.places.of_finding(one.rule, one.item))
    if "independent-assessment" not in log.adopted:
        builder.add_findings_that_block_nothing()
    builder.leave_out_notified_work()
    elements = builder.structure.in_reading_order(builder.roots)
    for element in elements:
        builder.add_defeaters(element)
    return builder.structure, builder.structure.in_reading_order(builder.roots)


class _Builder:
    def __init__(self, log: LogSnapshot) -> None:
        self._log = log
        self.structure = Structure()
        hazards = HazardClaims(log, self.structure)
        self._top = add_top_claims(log, self.structure, hazards)
        self._by_item = hazards.by_item
        self.places = Places(log.graph, self.structure, self._top, self._by_item)
        self.roots = [TOP]  # then people's elements, since some may hang under nothing

    def add_own_elements(self) -> None:
        """Those of this system's argument, and the drafts that hang under nothing."""
        log = self._log
        own = log.derived(OwnElements)
        shown = [node for node in own.nodes.values() if is_in_scope(log, node.id)]
        for node in shown:
            module = str(node.fields["module"]) if "module" in node.fields else None
            element = Element(claim_about(node), module, False, is_challenge=bool(own.challenges(node.id)))
            self.structure.elements[element.id] = self._by_item[node.id] = element
            if node.id not in own.attached:
                element.gaps = [*support_gaps(log, node), *challenge_gaps(log, node), *loop_gaps(log, node)]
        for node in shown:
            element = self._by_item[node.id]
            for parent in own.argues_for(node.id):
                for under in self._anchors(parent):
                    self.structure.add(element.claim, under)
            for target in own.challenges(node.id):
                for challenged in self._anchors(target):
                    challenged.challenged_by[element.id] = None
        shown.sort(key=lambda node: bool(own.parents(node.id)))
        self.roots += [self._by_item[node.id].id for node in shown]
        if shown:
            self._pass_modules_down()

    def _pass_modules_down(self) -> None:
        """A person's element that names no module joins that of the element above it."""
        for parent in self.structure.in_reading_order(self.roots):
            for child in map(self.structure.elements.__getitem__, parent.beneath()):
                if not child.is_generated and child.module is None:
                    child.module = parent.module

    def _anchors(self, item: str) -> list[Element]:
        if item == THE_TOP:
            return [self._top]
        if not is_in_scope(self._log, item):
            return []
        if self._log.graph.nodes[item].kind == "System" and item not in self._by_item:
            return [self._top]
        return self.places.of_item(item) or [self._top]

    def place_gaps_in_evidence(self) -> None:
        """So the claim about an item has the state of its verdict."""
        for item in sorted(self._log.graph.nodes):
            findings = self._log.assessment.findings_on(item)
            for element in self.places.of_evidence(item) if findings else ():
                if element.is_generated:  # the rules on people's elements follow their evidence
                    element.gaps += [Gap(state_of(finding.rule), finding.message, finding) for finding in findings]

    def place_blockers(self, blockers: Sequence[Finding]) -> None:
        """Each lands on at least one element on which the top claim rests."""
        lapsed = {finding.item for finding in blockers if finding.rule is approval_lapsed}
        counting = reach([TOP], lambda element: self.structure.elements[element].rests_on())
        for finding in blockers:
            gap = self._gap_of(finding, lapsed)
            elements = self.places.of_finding(finding.rule, finding.item)
            if counting.isdisjoint(element.id for element in elements):
                elements.append(self.places.general())
            for element in elements:
                element.gaps.append(gap)

    def _gap_of(self, finding: Finding, lapsed: set[str]) -> Gap:
        graph = self._log.graph
        state = state_of(finding.rule)
        if finding.rule is claim_unsupported:
            gaps = support_gaps(self._log, graph.nodes[finding.item])
            state = next(gap.state for gap in gaps if finding.message.startswith(gap.message))
        elif finding.rule in (safety_critical_unresolved, hazard_unresolved) and finding.item in lapsed:
            was_closed = any(step.action == CLOSED for step in steps_of(graph, finding.item))
            state = "stale" if was_closed else state  # it is open only because its approval lapsed
        return Gap(state, finding.message, finding, blocks_service=True)

    def add_context(self, claim: Claim, elements: Iterable[Element]) -> None:
        """In GSN a solution has no context, so the goal above it gets that."""
        for element in elements:
            can_have_context = element.claim.type in (GOAL, STRATEGY)
            self.structure.add(claim, element if can_have_context else element.parent or element)

    def add_findings_that_block_nothing(self) -> None:
        """An assessor's open major finding is worth knowing of, even where the log requires no assessment."""
        for item, findings in sorted(open_major_findings(self._log).items()):
            for finding in findings if is_in_scope(self._log, item) else ():
                text = f"The assessor's major finding {finding.id} ({excerpt(finding.title, 200)}) is open. "
                text += "It blocks nothing, because the log does not require independent assessment."
                claim = Claim(f"C:finding:{finding.id}", CONTEXT, text, finding.id)
                self.add_context(claim, self.places.of_item(item) or [self._top])

    def leave_out_notified_work(self) -> None:
        """A hazard that blocks nothing is carried by its acceptance. Its unfinished evidence is then only context."""
        elements = self.structure.elements
        unfinished = self.structure.above(lambda _: True) - self.structure.above(lambda gap: gap.blocks_service)
        for hazard in hazards_in_scope(self._log):
            goal = self._by_item[hazard.id]
            if goal.id not in unfinished:
                continue
            strategy = elements[f"S:hazard:{hazard.id}"]
            messages = [gap.message for gap in worst_first(goal.gaps)]
            goal.gaps.clear()
            left_out = []
            for child in unfinished.intersection(strategy.supported_by):
                item = str(elements[child].claim.item)
                if self._log.graph.nodes[item].kind != "Hazard":  # a sub-hazard is dealt with in its own turn
                    del strategy.supported_by[child]
                    left_out.append(item)
            if left_out:
                messages.append(f"The evidence for {listing(sorted(left_out))} is incomplete or stale.")
            if messages:
                text = f"{hazard.id} may enter service with work outstanding. " + " ".join(messages[:_MOST_QUOTED])
                self.structure.add(Claim(f"C:outstanding:{hazard.id}", CONTEXT, text, hazard.id), goal)

    def add_defeaters(self, element: Element) -> None:
        """Evidence against a claim is an element of its own, which challenges the claim."""
        for gap in element.gaps:
            if gap.state != "defeated" or gap.finding is None or not element.is_generated:
                continue
            rule, item, message = gap.finding
            claim = Claim(f"CSn:{rule.name}:{item}", COUNTER_SOLUTION, message, item or None)
            defeater = self.structure.elements.setdefault(claim.id, Element(claim, element.module, is_challenge=True))
            defeater.gaps.append(gap)
            element.challenged_by[claim.id] = None
