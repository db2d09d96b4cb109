"""Whom and what an impact concerns: the hazards in order, approvals, people and other changes."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from haztrace.analysis.changes.spread import affected_by, nearest_systems
from haztrace.analysis.hazards.people import identity
from haztrace.analysis.hazards.products import holdings
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.hazards.terms import written
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import is_filler, one_line
from haztrace.platform.store import Transaction
from haztrace.queries.changes.dossier import OPEN, all_dossiers, dossiers
from haztrace.queries.changes.impact_results import AffectedHazard, Contact, LapsingApproval, Overlap
from haztrace.queries.changes.reach import Reach, Scout
from haztrace.queries.hazards.approvals import approvals_resting_on
from haztrace.queries.hazards.standing import with_standing
from haztrace.queries.results import Rows
from haztrace.queries.views import in_order, item_view, natural

_PEOPLE_FIELDS = ("owner", "assignee", "co_assignees")


def ranked(reach: Reach, paths: Mapping[str, tuple[str, ...]]) -> Rows[AffectedHazard]:
    if not paths:
        return Rows()
    graph, transaction = reach.graph, reach.scout.transaction
    matrix, home = transaction.matrix(), nearest_systems(graph, reach.below)
    hazards = []
    for item in with_standing(transaction, Rows(item_view(graph.nodes[hazard], matrix) for hazard in paths)):
        systems = nearest_systems(graph, [item.id])
        hazards.append(
            AffectedHazard(
                item.id,
                item.title,
                item.safety_critical,
                worst_severity(matrix, [graph.nodes[item.id]]),
                item.initial_risk,
                item.residual_risk,
                item.status,
                in_order(systems),
                bool(systems and home and systems.isdisjoint(home)),
                paths[item.id],
            )
        )
    return Rows(sorted(hazards, key=lambda hazard: _rank(matrix, hazard)))


def worst_severity(matrix: Matrix, nodes: Iterable[Node]) -> str | None:
    stated = {node.fields.get(name) for node in nodes for name in ("severity", "residual_severity")}
    return next((code for code in matrix.codes("severity") if code in stated), None)


def _rank(matrix: Matrix, hazard: AffectedHazard) -> tuple[object, ...]:
    """A risk that nobody has assessed could be the worst, so it comes first."""
    risks = (hazard.residual_risk or hazard.initial_risk, hazard.initial_risk or hazard.residual_risk)
    severity = matrix.codes("severity").index(hazard.severity) if hazard.severity else -1
    classes = (matrix.classes.index(risk) if risk else -1 for risk in risks)
    return not hazard.safety_critical, *classes, severity, natural(hazard.id)


def sracs_among(reach: Reach, assumptions: Collection[str]) -> set[str]:
    reach.scout.step("hazards/steps", assumptions)
    return {item for item in assumptions if holdings(reach.graph.nodes[item], steps_of(reach.graph, item))}


def lapsing_approvals(transaction: Transaction, edited: Collection[str]) -> Rows[LapsingApproval]:
    approvals = approvals_resting_on(transaction, edited) if edited else {}
    return Rows(
        LapsingApproval(item, in_order({step.person for step in approvals[item]})) for item in in_order(approvals)
    )


def people(graph: Subgraph, items: Iterable[str], lapsing: Iterable[LapsingApproval]) -> Rows[Contact]:
    named = [(name, approval.hazard) for approval in lapsing for name in approval.approvers]
    named += [(name, item) for item in in_order(items) for name in _names(graph.nodes[item])]
    spellings: dict[str, str] = {}
    concerns = defaultdict(set)
    for name, item in named:
        concerns[spellings.setdefault(identity(name), name)].add(item)
    return Rows(Contact(name, in_order(concerns[name])) for name in in_order(concerns))


def _names(node: Node) -> list[str]:
    texts = [written(node, field) for field in _PEOPLE_FIELDS]
    return [one_line(name) for text in texts for name in re.split(r"[;\n]", text) if not is_filler(name)]


def overlapping_changes(reach: Reach, own: Collection[str]) -> Rows[Overlap]:
    """Open changes to anything that is touched; and, for a change, those that reach one of its hazards."""
    graph, transaction = reach.graph, reach.scout.transaction
    touched = reach.trail.came_from.keys()
    if own:
        changes = all_dossiers(transaction)
    else:
        ids = {change for item in touched for change in graph.starts(item, ("CHANGES",))}
        changes = dossiers(transaction, (graph.nodes[change] for change in ids))
    others = [change for change in changes if change.status in OPEN and change.id not in own]
    targets = {change.id: [node.id for node in change.live_targets] for change in others}
    shared = {change: touched & items for change, items in targets.items()}
    if own:
        scout = Scout(transaction, (node for change in others for node in change.live_targets))
        scout.gather_impact(list(scout.found.nodes))
        hazards = set(reach.of_kind("Hazard"))
        for change, items in targets.items():
            shared[change] |= hazards & affected_by(scout.found, items)
    graph.nodes |= {change.id: change.node for change in others}
    return Rows(
        Overlap(change.id, change.node.title, change.status, in_order(shared[change.id]))
        for change in others
        if shared[change.id]
    )
