"""Every gap in the log: those that lower a verdict, and the loose ends that do not."""

from collections.abc import Iterator

from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import evidence as rules
from haztrace.analysis.subgraph import Subgraph
from haztrace.analysis.verdicts import RESTS_ON, suspect_gap
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.changes import checks as change_checks
from haztrace.queries.fault_trees import checks as fault_tree_checks
from haztrace.queries.hazards import checks as hazard_checks
from haztrace.queries.results import Finding, Rows
from haztrace.queries.service import checks as service_checks
from haztrace.queries.survey import Survey
from haztrace.queries.views import finding_views

_BESIDE_THE_EVIDENCE = {name for name, link_type in LINK_TYPES.items() if link_type.can_be_suspect} - RESTS_ON
# The links that give each kind its purpose, and what is wrong without one.
_PURPOSES = {
    "Cause": (("CAUSES",), "causes no hazard"),
    "Mitigation": (("MITIGATES",), "mitigates no hazard or cause"),
    "Requirement": (("MITIGATES", "IMPLEMENTS", "REFINES"), "serves no hazard, mitigation or requirement"),
    "Test": (("VERIFIES",), "verifies nothing"),
    "TestRun": (("RESULT_OF",), "is the result of no test"),
}


def check(transaction: Transaction) -> Rows[Finding]:
    survey = Survey(transaction)
    return finding_views(hazard_checks.unwaived(survey, all_gaps(survey)))


def all_gaps(survey: Survey) -> list[Gap]:
    """Waived or not, worst first."""
    graph = survey.graph
    gaps = list(survey.assessment.gaps)
    gaps += filter(None, (suspect_gap(graph, link) for link in graph.edges if link.type in _BESIDE_THE_EVIDENCE))
    gaps += (gap for node in graph.nodes.values() for gap in _loose_ends(graph, node))
    for area in (hazard_checks, change_checks, fault_tree_checks, service_checks):
        gaps += area.find_gaps(survey)
    return sorted(gaps, key=Gap.sort_key)


def _loose_ends(graph: Subgraph, node: Node) -> Iterator[Gap]:
    if KINDS[node.kind].stands_alone or node.is_heading:
        return
    name = f"{node.kind} {node.id}"
    if node.kind in _PURPOSES:
        link_types, problem = _PURPOSES[node.kind]
        if not graph.ends(node.id, link_types):
            yield Gap(rules.ORPHAN, node.id, f"{name} {problem}.")
    elif not graph.is_linked(node.id):
        yield Gap(rules.ORPHAN, node.id, f"{name} is linked to nothing.")
    # A requirement that is refined is allocated through the requirements derived from it.
    if node.kind == "Requirement" and not node.is_placeholder and not graph.starts(node.id, ("SATISFIES", "REFINES")):
        yield Gap(rules.REQUIREMENT_UNALLOCATED, node.id, f"{name} is allocated to no component.")
