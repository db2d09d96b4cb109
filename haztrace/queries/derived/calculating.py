"""Working out the derived properties afresh."""

import math
from collections.abc import Collection
from datetime import datetime
from typing import Any

from haztrace.analysis.evidence.verdicts import Assessment
from haztrace.analysis.hazards.lapses import has_old_approval
from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.life_cycles import life_cycles_in
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.traversal import Traversal

Derived = dict[str, Any]  # the properties of one item, without those that it does not have


def of_items(transaction: Transaction, nodes: Collection[Node]) -> dict[str, Derived]:
    """By id, for those of these items that have a verdict. It loads only what they depend on."""
    judged = [node for node in nodes if KINDS[node.kind].has_verdict and not node.retired]
    if not judged:
        return {}
    traversal = Traversal(transaction, judged)
    traversal.load_evidence([node.id for node in judged])
    traversal.step("hazards/steps", [node.id for node in judged if node.kind == "Hazard"])
    return _calculate(transaction, traversal.found, judged)


def of_whole_log(transaction: Transaction) -> dict[str, Derived]:
    """By id, for every item that has a verdict."""
    graph = kept_graph(transaction)
    return _calculate(transaction, graph, [node for node in graph.nodes.values() if KINDS[node.kind].has_verdict])


def _calculate(transaction: Transaction, graph: Subgraph, nodes: Collection[Node]) -> dict[str, Derived]:
    now = transaction.now()
    assessment = Assessment(graph, now)
    derived: dict[str, Derived] = {}
    for node in nodes:
        verdict = assessment.verdict(node.id)
        if verdict:
            derived[node.id] = {"verdict": verdict}
            for moment in (assessment.holds_since(node.id), assessment.holds_until(node.id)):
                _note_turning_point(derived[node.id], moment, now)

    hazards = [node for node in nodes if node.kind == "Hazard"]
    life_cycles = life_cycles_in(transaction, graph, hazards, assessment.verdict)
    matrix = transaction.matrix()
    for hazard in hazards:
        properties = derived[hazard.id]
        properties["status"] = life_cycles[hazard.id].status(hazard)
        properties["needs_review"] = bool(life_cycles[hazard.id].needs_review)
        properties["safety_critical"] = matrix.is_safety_critical(hazard.fields)
        for stage, risk in zip(("initial_risk", "residual_risk"), matrix.risks(hazard.fields).values(), strict=True):
            if risk:
                properties[stage] = risk
        _note_approval(properties, LifeCycle.after(steps_of(graph, hazard.id)), now)
    return derived


def _note_approval(properties: Derived, recorded: LifeCycle, now: datetime) -> None:
    """An approval can lapse with no entry to say so: by the clock, or under closing rules that are newer than it."""
    if has_old_approval(recorded):
        properties["old_approval"] = True
    if recorded.approvals and recorded.evidence and recorded.evidence.good_until:
        _note_turning_point(properties, datetime.fromisoformat(recorded.evidence.good_until).timestamp(), now)


def _note_turning_point(properties: Derived, moment: float, now: datetime) -> None:
    if not math.isfinite(moment):
        return
    if moment >= now.timestamp():
        properties["verdict_until"] = min(moment, properties.get("verdict_until", moment))
    else:
        properties["verdict_since"] = max(moment, properties.get("verdict_since", moment))
