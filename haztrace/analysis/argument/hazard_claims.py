"""The argument for one hazard: by its acceptance principle, down to tests, fault trees and the record in service."""

from haztrace.analysis.argument.claims import Claim, acceptance_claim, claim_about, named, tree_claim
from haztrace.analysis.argument.structure import Element, Structure
from haztrace.analysis.evidence.verdict_rules import RESTS_ON, is_unmitigated_cause
from haztrace.analysis.fault_trees.assessment.trees import TREES
from haztrace.analysis.hazards.lapses import life_cycles
from haztrace.analysis.hazards.products import holdings
from haztrace.analysis.hazards.risk import notice_of_unresolved
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.hazards.terms import PRINCIPLES, filled, remark_in, term
from haztrace.analysis.monitoring.rules import SERVICE_RECORD
from haztrace.analysis.ordering import by_id, in_order
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.areas.argument import ASSUMPTION, CONTEXT, GOAL, JUSTIFICATION, SOLUTION, STRATEGY
from haztrace.graph_schema.figures import three_figures
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.phrases import counted, listing
from haztrace.graph_schema.records import Node

_STRATEGIES = {
    "code of practice": "Argument by a code of practice",
    "reference system": "Argument by comparison with a reference system",
    "explicit risk estimation": "Argument by explicit risk estimation",
}
_OUTCOMES = {"pass": "passed", "fail": "failed", "error": "ended in an error", "skip": "was skipped"}


class HazardClaims:
    """Adds the elements of hazards to a structure. `by_item` gives the element that stands for each item."""

    def __init__(self, log: LogSnapshot, structure: Structure) -> None:
        self._log = log
        self._graph = log.graph
        self._structure = structure
        self.by_item: dict[str, Element] = {}

    def add_claim(self, node: Node, under: Element) -> Element:
        """The claim about an item that has a verdict, with nothing beneath it yet."""
        claim = claim_about(node)
        if node.kind == "Test":
            claim = claim._replace(text=self._test_result(node))
        self.by_item[node.id] = self._structure.add(claim, under)
        return self.by_item[node.id]

    def develop(self, hazard: Node) -> None:
        """Add all that lies beneath the claim of a hazard."""
        goal = self.by_item[hazard.id]
        self._add_risk(hazard, goal)
        strategy = self._structure.add(_strategy(hazard), goal)
        self._add_reasons_for_no_mitigation(hazard, strategy)
        waiting = self._add_evidence(hazard, strategy)
        while waiting:
            node = waiting.pop()
            waiting += self._add_evidence(node, self.by_item[node.id])
        for top in in_order(self._graph.starts(hazard.id, ("TOP_EVENT_OF",))):
            trees = self._structure.add(tree_claim(hazard.id), strategy)
            self.by_item[top] = self._structure.add(self._tree(self._graph.nodes[top]), trees)
        self._add_service(hazard, strategy)
        self._add_acceptance(hazard, strategy)

    def add_context(self, node: Node, under: Element) -> None:
        """An assumption, an application condition or a document."""
        if node.kind == "Document":
            version = f", version {node.fields['version']}" if "version" in node.fields else ""
            claim = Claim(f"C:document:{node.id}", CONTEXT, f"Document {named(node)}{version}.", node.id)
        else:
            claim = Claim(f"A:assumption:{node.id}", ASSUMPTION, self._assumption(node), node.id)
        self.by_item[node.id] = self._structure.add(claim, under)

    def _add_evidence(self, node: Node, element: Element) -> list[Node]:
        """One level down. Returns the items that are new to the argument."""
        new = []
        for below in by_id(self._graph.nodes[item] for item in self._graph.starts(node.id, RESTS_ON)):
            if below.kind in ("Document", "Assumption") and node.kind != "Test":
                self.add_context(below, element)
            elif below.id in self.by_item and KINDS[below.kind].has_verdict:
                self._structure.add(self.by_item[below.id].claim, element)
            elif KINDS[below.kind].has_verdict and not is_unmitigated_cause(self._graph, below):
                self.add_claim(below, element)
                new.append(below)
        return new

    def _add_risk(self, hazard: Node, goal: Element) -> None:
        sentences = []
        if self._log.matrix.is_safety_critical(hazard.fields):
            sentences.append(f"{hazard.id} is a Safety Critical Item.")
        for stage, risk in self._log.matrix.risks(hazard.fields).items():
            if risk:
                sentences.append(f"The {stage} risk is {risk}.")
        accidents = by_id(self._graph.nodes[item] for item in self._graph.ends(hazard.id, ("LEADS_TO",)))
        if accidents:
            sentences.append(f"It may lead to {listing([named(accident) for accident in accidents])}.")
        if sentences:
            self._structure.add(Claim(f"C:risk:{hazard.id}", CONTEXT, " ".join(sentences), hazard.id), goal)

    def _add_reasons_for_no_mitigation(self, hazard: Node, strategy: Element) -> None:
        if "no_mitigation_reason" in hazard.fields:
            text = f"No mitigation is needed: {hazard.fields['no_mitigation_reason']}"
            self._structure.add(Claim(f"J:unmitigated:{hazard.id}", JUSTIFICATION, text, hazard.id), strategy)
        causes = by_id(self._graph.nodes[item] for item in self._graph.starts(hazard.id, ("CAUSES",)))
        unmitigated = [named(cause) for cause in causes if is_unmitigated_cause(self._graph, cause)]
        if unmitigated:
            text = f"Causes that have no mitigation of their own: {listing(unmitigated)}."
            self._structure.add(Claim(f"C:causes:{hazard.id}", CONTEXT, text, hazard.id), strategy)

    def _add_service(self, hazard: Node, strategy: Element) -> None:
        record = self._log.fact(SERVICE_RECORD)
        count = sum(occurrence.number for occurrence in record.occurrences.get(hazard.id, ()))
        hours = record.exposures[hazard.id].timeline.total if hazard.id in record.exposures else 0
        if not count and not hours:
            return
        text = f"The record in service does not contradict the risk that is claimed for {hazard.id}."
        goal = self._structure.add(Claim(f"G:service:{hazard.id}", GOAL, text, hazard.id), strategy)
        exposure = f"in {three_figures(hours)} hours" if hours else "with no exposure on record"
        threshold = record.thresholds.get(hazard.id)
        limit = f"The threshold is {three_figures(threshold)} per hour." if threshold else "It has no threshold."
        text = f"{hazard.id} has had {counted(count, 'occurrence')} {exposure}. {limit}"
        self._structure.add(Claim(f"Sn:service:{hazard.id}", SOLUTION, text, hazard.id), goal)

    def _add_acceptance(self, hazard: Node, strategy: Element) -> None:
        goal = self._structure.add(acceptance_claim(hazard.id), strategy)
        justification = filled(hazard, "residual_justification")
        if justification:
            self._structure.add(Claim(f"J:risk:{hazard.id}", JUSTIFICATION, justification, hazard.id), goal)
        life_cycle = self._log.derived(life_cycles)[hazard.id]
        notice = notice_of_unresolved(hazard, steps_of(self._graph, hazard.id))
        if life_cycle.status(hazard) == "closed":
            signed = [f"{step.person} ({role}) on {step.time[:10]}" for role, step in life_cycle.approvals.items()]
            text = f"{hazard.id} is closed. It was approved by {' and by '.join(sorted(signed))}."
            self._structure.add(Claim(f"Sn:closing:{hazard.id}", SOLUTION, text, hazard.id), goal)
        elif notice:
            reference = f" ({notice.reference})" if notice.reference else ""
            text = (
                f"{hazard.id} is not closed. {notice.party} was given written notice on {notice.time[:10]}{reference}."
            )
            self._structure.add(Claim(f"Sn:notice:{hazard.id}", SOLUTION, text, hazard.id), goal)

    def _test_result(self, test: Node) -> str:
        run = self._log.assessment.deciding_run(test.id)
        if run is None:
            return f"Test {named(test)} has no run that counts."
        outcome = _OUTCOMES.get(str(run.fields.get("outcome")), "has no outcome")
        day = "" if run.is_undated else f" on {run.day()}"
        return f"Test {named(test)} {outcome}{day}, in run {run.id}."

    def _tree(self, top: Node) -> Claim:
        text = f"Fault tree {named(top)}{self._log.derived(_tree_figures).get(top.id, ' has no calculated rate')}."
        return Claim(f"Sn:tree:{top.id}", SOLUTION, text, top.id)

    def _assumption(self, node: Node) -> str:
        held = holdings(node, steps_of(self._graph, node.id))
        if not held:
            return f"Assumption {named(node)}."
        states = [f"{holding.route[-1]}: {holding.state}" if holding.route else holding.state for holding in held]
        return f"Application condition {named(node)}. {'; '.join(states)}."


def _strategy(hazard: Node) -> Claim:
    text = _STRATEGIES.get(term(hazard, "acceptance_principle", PRINCIPLES) or "")
    if text is None:
        text = "Argument over its controls, with no risk acceptance principle named"
    reference = filled(hazard, "acceptance_reference") or remark_in(filled(hazard, "acceptance_principle"))
    details = [filled(hazard, "acceptance_criterion"), reference]
    if any(details):
        text += ": " + ", ".join(filter(None, details)).removesuffix(".")
    return Claim(f"S:hazard:{hazard.id}", STRATEGY, text + ".", hazard.id)


def _tree_figures(log: LogSnapshot) -> dict[str, str]:
    """By top event, the end of a sentence that gives its rate and its target."""
    phrases = {}
    for tree in log.fact(TREES):
        comparison = tree.figures.comparisons.get(tree.study.top)
        rate = comparison.rate if comparison else tree.figures.rate
        if rate is not None:
            target = comparison.target if comparison else None
            against = f"against a target of {three_figures(target)}" if target else "and has no target"
            phrases[tree.study.top] = f" gives {three_figures(rate)} per hour, {against}"
    return phrases
