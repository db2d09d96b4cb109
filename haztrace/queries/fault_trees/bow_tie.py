"""A hazard's bow-tie: its causes on one side, and on the other the barriers that stand before its accidents."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.hazards.rate_limits import tolerable_rate
from haztrace.analysis.subgraph import Subgraph
from haztrace.errors import InputError
from haztrace.graph_schema.matrices import Matrix
from haztrace.platform.store import Transaction
from haztrace.queries.fault_trees.loading import hazard_studies
from haztrace.queries.fault_trees.quantifying import hazard_rates
from haztrace.queries.fault_trees.results import Barrier, BowTie, Outcome, Step, Threat
from haztrace.queries.items import require_node
from haztrace.queries.rows import Rows
from haztrace.queries.traversal import Traversal, items_of
from haztrace.queries.views import natural

_WINGS = "fault_trees/bow_tie_step"


@dataclass(frozen=True)
class Wings:
    hazard: str
    graph: Subgraph
    matrix: Matrix
    study: Study | None

    def before(self, item: str, link_type: str) -> tuple[str, ...]:
        return tuple(sorted(self.graph.starts(item, [link_type]), key=natural))

    def after(self, item: str, link_type: str) -> tuple[str, ...]:
        return tuple(sorted(self.graph.ends(item, [link_type]), key=natural))


def load_wings(transaction: Transaction, typed: str) -> Wings:
    node = require_node(transaction.graph, typed)
    if node.kind != "Hazard" or node.retired:
        raise InputError(f"{node.id} is {'retired' if node.retired else f'a {node.kind}'}. Name a hazard in use.")
    traversal = Traversal(transaction, [node])
    traversal.step(_WINGS, items_of(traversal.step(_WINGS, [node.id])) - {node.id})
    return Wings(node.id, traversal.found, transaction.matrix(), hazard_studies(transaction, [node.id]).get(node.id))


def bow_tie(wings: Wings, seconds: float) -> BowTie:
    hazard, nodes = wings.hazard, wings.graph.nodes
    rate, origin, warnings = _rate(wings, seconds)
    barriers = _barriers(wings)
    warnings += [f"{one.id} has no probability, so it is taken to fail." for one in barriers if one.probability is None]
    causes = Rows(
        Threat(cause, nodes[cause].kind, nodes[cause].title, wings.before(cause, "MITIGATES"))
        for cause in wings.before(hazard, "CAUSES")
    )
    outcomes = Rows(_outcomes(wings, list(_paths(wings, barriers)), rate))
    mitigations = wings.before(hazard, "MITIGATES")
    shown = [hazard, *mitigations, *(item for cause in causes for item in (cause.id, *cause.mitigations))]
    shown += [item for one in barriers for item in (one.id, *one.prevents)] + [one.accident for one in outcomes]
    titles = {item: nodes[item].title for item in shown}
    return BowTie(
        hazard, titles[hazard], rate, origin, causes, mitigations, barriers, outcomes, titles, tuple(warnings)
    )


def _rate(wings: Wings, seconds: float) -> tuple[float | None, str | None, list[str]]:
    if wings.study:
        (found,) = hazard_rates({wings.hazard: wings.study}, seconds)
        return (None, None, [found.problem]) if found.problem else (found.rate, "fault tree", [])
    if threshold := tolerable_rate(wings.graph.nodes[wings.hazard].fields):
        return threshold, "threshold", [f"{wings.hazard} has no fault tree, so it is taken to occur at its threshold."]
    return None, None, [f"{wings.hazard} has no fault tree and no threshold, so its accidents have no rates."]


def _barriers(wings: Wings) -> Rows[Barrier]:
    nodes = [wings.graph.nodes[item] for item in wings.before(wings.hazard, "GUARDS")]
    return Rows(
        Barrier(
            node.id,
            node.title,
            float(node.fields["probability"]) if "probability" in node.fields else None,
            wings.after(node.id, "PREVENTS"),
            wings.after(node.id, "LIMITS_TO"),
        )
        for node in sorted(nodes, key=lambda node: float(node.fields.get("order", math.inf)))
    )


def _paths(wings: Wings, barriers: Rows[Barrier]) -> Iterator[tuple[str, list[Step]]]:
    """An accident follows when all before it fail; a milder one when its barrier is the first that holds."""

    def failing(barrier: Barrier) -> Step:
        return Step(barrier.id, False, 1.0 if barrier.probability is None else barrier.probability)

    def covers(earlier: Barrier, later: Barrier) -> bool:
        return not earlier.prevents or (bool(later.prevents) and set(later.prevents) <= set(earlier.prevents))

    for at, barrier in enumerate(barriers):
        before = [failing(one) for one in barriers[:at] if covers(one, barrier)]
        for accident in barrier.limits_to:
            yield accident, [*before, Step(barrier.id, True, 1 - failing(barrier).probability)]
    milder = {accident for one in barriers for accident in one.limits_to}
    milder -= {accident for one in barriers for accident in one.prevents}
    for accident in wings.after(wings.hazard, "LEADS_TO"):
        if accident not in milder:
            yield accident, [failing(one) for one in barriers if not one.prevents or accident in one.prevents]


def _outcomes(wings: Wings, paths: list[tuple[str, list[Step]]], hazard_rate: float | None) -> Iterator[Outcome]:
    """The risk is that of all the paths to the accident. The worst outcomes default to the hazard's severity."""
    nodes, matrix = wings.graph.nodes, wings.matrix
    chances = [math.prod((step.probability for step in steps), start=1.0) for _, steps in paths]
    totals: dict[str, float] = defaultdict(float)
    for (accident, _), chance in zip(paths, chances, strict=True):
        totals[accident] += chance
    for (accident, steps), chance in zip(paths, chances, strict=True):
        default = "" if any(step.holds for step in steps) else nodes[wings.hazard].fields.get("severity", "")
        severity = str(nodes[accident].fields.get("severity", default)) or None
        rate = risk = None
        if hazard_rate is not None:
            rate, risk = (
                hazard_rate * chance,
                matrix.risk(severity, matrix.frequency_of(hazard_rate * totals[accident])),
            )
        yield Outcome(accident, nodes[accident].title, severity, Rows(steps), chance, rate, risk)
