"""Whom and what an impact concerns: the hazards in order, conditions, approvals and people."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from haztrace.analysis.changes.spread import nearest_systems
from haztrace.analysis.hazards.life_cycle import Standing
from haztrace.analysis.hazards.people import identity
from haztrace.analysis.hazards.products import holdings
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.hazards.terms import written
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import is_filler, one_line
from haztrace.queries.changes.impact_results import AffectedHazard, Contact, Ids, LapsingApproval
from haztrace.queries.changes.reach import Reach
from haztrace.queries.hazards.standing import standings
from haztrace.queries.rows import Rows
from haztrace.queries.views import in_order, natural

_PEOPLE_FIELDS = ("owner", "assignee", "co_assignees")


def steps_taken(
    reach: Reach, hazards: Collection[str], assumptions: Collection[str]
) -> tuple[dict[str, Standing], set[str]]:
    """Where each hazard stands, and which of the assumptions are SRACs."""
    graph = reach.graph
    reach.scout.step("hazards/steps", [*hazards, *assumptions])
    found = standings(reach.scout.transaction, graph, [graph.nodes[hazard] for hazard in hazards], lambda _: None)
    return found, {item for item in assumptions if holdings(graph.nodes[item], steps_of(graph, item))}


def ranked(reach: Reach, paths: Mapping[str, Ids], standing: Mapping[str, Standing]) -> Rows[AffectedHazard]:
    graph, matrix = reach.graph, reach.scout.transaction.matrix()
    home, hazards = nearest_systems(graph, reach.below), []
    for item, path in paths.items():
        node, systems = graph.nodes[item], nearest_systems(graph, [item])
        initial, residual = matrix.risks(node.fields).values()
        hazards.append(
            AffectedHazard(
                item,
                node.title,
                matrix.is_safety_critical(node.fields),
                worst_severity(matrix, [node]),
                initial,
                residual,
                standing[item].status(node),
                in_order(systems),
                bool(systems and home and systems.isdisjoint(home)),
                path,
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


def lapsing_approvals(hazards: Collection[str], standing: Mapping[str, Standing]) -> Rows[LapsingApproval]:
    approvers = {hazard: {step.person for step in standing[hazard].approvals.values()} for hazard in in_order(hazards)}
    return Rows(LapsingApproval(hazard, in_order(names)) for hazard, names in approvers.items() if names)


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
