"""Every gap in the log: those that lower a verdict, and the loose ends that do not."""

from collections.abc import Iterator
from importlib import import_module
from importlib.util import find_spec

from haztrace.analysis.evidence.verdicts import RESTS_ON, suspect_gap
from haztrace.analysis.rulebook import DECLARATIONS, evaluate
from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import evidence as rules
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.platform.store import Transaction
from haztrace.queries.hazards import checks as hazard_checks
from haztrace.queries.results import Finding
from haztrace.queries.rows import Rows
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
    gaps += _loose_ends(survey)
    gaps += evaluate(survey, [rule for rule in DECLARATIONS if not rule.only_in])
    for area in ("hazards", "changes", "fault_trees", "monitoring"):
        if find_spec(name := f"haztrace.queries.{area}.checks") and hasattr(import_module(name), "find_gaps"):
            gaps += import_module(name).find_gaps(survey)
    return sorted(gaps, key=Gap.sort_key)


def _loose_ends(survey: Survey) -> Iterator[Gap]:
    graph = survey.graph
    for kind in (name for name, declared in KINDS.items() if not declared.stands_alone):
        link_types, problem = _PURPOSES.get(kind, ((), "is linked to nothing"))
        orphans = {
            node.id
            for node in survey.of_kind(kind)
            if not (graph.ends(node.id, link_types) if link_types else graph.is_linked(node.id)) and not node.is_heading
        }
        if kind == "TestRun":
            orphans -= _reported_for_retired_tests(survey, orphans)
        yield from (Gap(rules.ORPHAN, item, f"{kind} {item} {problem}.") for item in orphans)
    for node in survey.of_kind("Requirement"):
        # A requirement that is refined is allocated through the requirements derived from it.
        if not (graph.starts(node.id, ("SATISFIES", "REFINES")) or node.is_heading or node.is_placeholder):
            yield Gap(rules.REQUIREMENT_UNALLOCATED, node.id, f"Requirement {node.id} is allocated to no component.")


def _reported_for_retired_tests(survey: Survey, runs: set[str]) -> set[str]:
    """The past runs of a case that has left its test suite are history, and no loose end."""
    reported = (run for run in runs if "report_sha256" in survey.graph.nodes[run].fields)
    return {link.start for link in survey.transaction.graph.edges_from(reported) if link.type == "RESULT_OF"}
