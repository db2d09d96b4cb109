"""Missing and suspect links that lower no verdict."""

from collections.abc import Iterator

from haztrace.analysis.evidence.verdict_rules import RESTS_ON, TRACKING, is_unmitigated_cause, suspect_link, why_suspect
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import Fact, LogSnapshot
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.records import Node

RUNS_OF_RETIRED_TESTS: Fact[set[str]] = Fact("evidence", "the runs whose test is retired")

_BESIDE_THE_EVIDENCE = {name for name, link_type in LINK_TYPES.items() if link_type.can_be_suspect} - RESTS_ON
_LINKED_KINDS = tuple(name for name, kind in KINDS.items() if not kind.stands_alone)


@suspect_link.also(needs=Needs.LINKS)
def suspect_link_beside_the_evidence(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    for link in log.graph.edges:
        if link.type in _BESIDE_THE_EVIDENCE and (message := why_suspect(log.graph, link)):
            yield link.end, message


@rule(
    "requirement-unallocated", "No component satisfies a requirement.", TRACKING, needs=Needs.LINKS, each="Requirement"
)
def requirement_unallocated(log: LogSnapshot, requirement: Node) -> Iterator[str]:
    """A requirement that is refined is allocated through the requirements derived from it."""
    if log.graph.starts(requirement.id, ("SATISFIES", "REFINES")):
        return
    if not requirement.is_heading and not requirement.is_placeholder:
        yield f"Requirement {requirement.id} is allocated to no component."


@rule(
    "cause-not-addressed",
    "A cause has no mitigation, though its hazard has one or is said to need none.",
    TRACKING,
    needs=Needs.EVIDENCE,
    each="Hazard",
)
def cause_not_addressed(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """For any other hazard, `hazard-without-mitigation` names the cause."""
    graph = log.graph
    if "no_mitigation_reason" in hazard.fields or graph.starts(hazard.id, ("MITIGATES",)):
        for cause in sorted(graph.starts(hazard.id, ("CAUSES",))):
            if is_unmitigated_cause(graph, graph.nodes[cause]):
                yield (
                    f"Cause {cause} of {hazard.id} has no mitigation. Link the mitigation that addresses it, "
                    "or waive this finding."
                )


@rule("orphan", "An item lacks the link that gives it a purpose.", TRACKING, needs=Needs.LINKS, each=_LINKED_KINDS)
def orphan(log: LogSnapshot, node: Node) -> Iterator[str]:
    purpose = KINDS[node.kind].purpose
    if purpose:
        link_types, problem = purpose
        has_purpose = bool(log.graph.ends(node.id, link_types))
    else:
        problem = "is linked to nothing"
        has_purpose = log.graph.is_linked(node.id)
    if not (has_purpose or node.is_heading or _is_past_run(log, node)):
        yield f"{node.kind} {node.id} {problem}."


def _is_past_run(log: LogSnapshot, node: Node) -> bool:
    """When a case leaves its test suite, its test is retired, and the runs from earlier reports stay as history."""
    return node.kind == "TestRun" and "report_sha256" in node.fields and node.id in log.fact(RUNS_OF_RETIRED_TESTS)
