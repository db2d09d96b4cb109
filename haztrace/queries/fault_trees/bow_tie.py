"""A hazard's bow-tie: its causes on one side, and on the other the barriers that stand before its accidents."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from haztrace.analysis.fault_trees.event_tree import BarrierModel, accident_paths
from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.hazards.rate_limits import tolerable_rate
from haztrace.analysis.subgraph import Subgraph
from haztrace.errors import InputError
from haztrace.graph_schema.matrices import Matrix
from haztrace.platform.store import Transaction
from haztrace.queries.fault_trees.loading import hazard_studies
from haztrace.queries.fault_trees.quantifying import hazard_rates
from haztrace.queries.fault_trees.results import AccidentPath, Barrier, BarrierOutcome, BowTie, Threat
from haztrace.queries.items import require_node
from haztrace.queries.rows import Rows
from haztrace.queries.traversal import Traversal, items_of
from haztrace.queries.views import natural

_STEP = "fault_trees/bow_tie_step"


@dataclass(frozen=True)
class BowTieGraph:
    """All that is read from the log. The tree is solved afterwards, outside the transaction."""

    hazard: str
    graph: Subgraph
    matrix: Matrix
    study: Study | None

    def before(self, item: str, link_type: str) -> tuple[str, ...]:
        return tuple(sorted(self.graph.starts(item, [link_type]), key=natural))

    def after(self, item: str, link_type: str) -> tuple[str, ...]:
        return tuple(sorted(self.graph.ends(item, [link_type]), key=natural))


def load_bow_tie(transaction: Transaction, typed: str) -> BowTieGraph:
    node = require_node(transaction.graph, typed)
    if node.kind != "Hazard" or node.retired:
        raise InputError(f"{node.id} is {'retired' if node.retired else f'a {node.kind}'}. Name a hazard in use.")
    traversal = Traversal(transaction, [node])
    traversal.step(_STEP, items_of(traversal.step(_STEP, [node.id])) - {node.id})
    return BowTieGraph(
        node.id, traversal.found, transaction.matrix(), hazard_studies(transaction, [node.id]).get(node.id)
    )


def bow_tie(tie: BowTieGraph, seconds: float) -> BowTie:
    """The bow-tie with its rates. `seconds` limits the work on the hazard's fault tree."""
    hazard = tie.hazard
    nodes = tie.graph.nodes
    rate, origin, warnings = _rate(tie, seconds)
    barriers = _barriers(tie)
    warnings += [f"{one.id} has no probability, so it is taken to fail." for one in barriers if one.probability is None]
    causes = Rows(
        Threat(cause, nodes[cause].kind, nodes[cause].title, tie.before(cause, "MITIGATES"))
        for cause in tie.before(hazard, "CAUSES")
    )
    outcomes = Rows(_accident_paths(tie, barriers, rate))
    mitigations = tie.before(hazard, "MITIGATES")
    shown = [hazard, *mitigations, *(item for cause in causes for item in (cause.id, *cause.mitigations))]
    shown += [item for one in barriers for item in (one.id, *one.prevents)] + [one.accident for one in outcomes]
    titles = {item: nodes[item].title for item in shown}
    return BowTie(
        hazard, titles[hazard], rate, origin, causes, mitigations, barriers, outcomes, titles, tuple(warnings)
    )


def _rate(tie: BowTieGraph, seconds: float) -> tuple[float | None, str | None, list[str]]:
    if tie.study:
        (found,) = hazard_rates({tie.hazard: tie.study}, seconds)
        return (None, None, [found.problem]) if found.problem else (found.rate, "fault tree", [])
    threshold = tolerable_rate(tie.graph.nodes[tie.hazard].fields)
    if threshold:
        return threshold, "threshold", [f"{tie.hazard} has no fault tree, so it is taken to occur at its threshold."]
    return None, None, [f"{tie.hazard} has no fault tree and no threshold, so its accidents have no rates."]


def _barriers(tie: BowTieGraph) -> Rows[Barrier]:
    nodes = [tie.graph.nodes[item] for item in tie.before(tie.hazard, "GUARDS")]
    return Rows(
        Barrier(
            node.id,
            node.title,
            float(node.fields["probability"]) if "probability" in node.fields else None,
            tie.after(node.id, "PREVENTS"),
            tie.after(node.id, "LIMITS_TO"),
        )
        for node in sorted(nodes, key=lambda node: float(node.fields.get("order", math.inf)))
    )


def _accident_paths(tie: BowTieGraph, barriers: Rows[Barrier], hazard_rate: float | None) -> Iterator[AccidentPath]:
    """The risk shown on a path is that of all the paths to its accident together."""
    nodes = tie.graph.nodes
    models = [BarrierModel(one.id, one.probability, one.prevents, one.limits_to) for one in barriers]
    paths = accident_paths(models, tie.after(tie.hazard, "LEADS_TO"))
    chances = []
    totals: dict[str, float] = defaultdict(float)
    for accident, branchings in paths:
        chances.append(math.prod((one.probability for one in branchings), start=1.0))
        totals[accident] += chances[-1]
    for (accident, branchings), chance in zip(paths, chances, strict=True):
        # An accident with no severity of its own takes the hazard's, unless a barrier has softened it.
        is_softened = any(one.holds for one in branchings)
        default = "" if is_softened else nodes[tie.hazard].fields.get("severity", "")
        severity = str(nodes[accident].fields.get("severity", default)) or None
        rate = None
        risk = None
        if hazard_rate is not None:
            rate = hazard_rate * chance
            risk = tie.matrix.risk(severity, tie.matrix.frequency_of(hazard_rate * totals[accident]))
        steps = Rows(BarrierOutcome(*one) for one in branchings)
        yield AccidentPath(accident, nodes[accident].title, severity, steps, chance, rate, risk)
