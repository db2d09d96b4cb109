"""A hazard's causes and mitigations."""

import re

from haztrace.analysis.evidence.verdicts import Assessment
from haztrace.analysis.hazards.terms import PRECEDENCE, filled
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import key

_PRECEDENCE_FIELDS = ("precedence", "mitigation_type", "control_type", "type")
_WARNING = re.compile(r"warning|alarm")


def causes_of(graph: Subgraph, hazard: str) -> list[Node]:
    """The hazard's causes and sub-hazards."""
    return [graph.nodes[cause] for cause in sorted(graph.starts(hazard, ("CAUSES",)))]


def mitigations_of(graph: Subgraph, hazard: str) -> set[str]:
    """The hazard's own, and those of its causes. Those of a sub-hazard are left out."""
    mitigations = set(graph.starts(hazard, ("MITIGATES",)))
    for cause in causes_of(graph, hazard):
        if cause.kind == "Cause":
            mitigations.update(graph.starts(cause.id, ("MITIGATES",)))
    return mitigations


def precedences(graph: Subgraph, item: str) -> dict[str, str | None]:
    """The mitigations of a hazard or cause, each with its precedence."""
    return {one: precedence_of(graph.nodes[one]) for one in graph.starts(item, ("MITIGATES",))}


def precedence_of(mitigation: Node) -> str | None:
    """A table of mitigations may head it 'Type'. Text that only mentions a warning is taken for one."""
    for name in _PRECEDENCE_FIELDS:
        text = filled(mitigation, name)
        if text:
            return PRECEDENCE.find(text) or ("warning" if _WARNING.search(key(text)) else None)
    return None


def unresolved_events(graph: Subgraph, assessment: Assessment, hazard: str) -> list[str]:
    """A terminal event is resolved by a `resolution` of its own, or by modelling something that is verified."""
    unresolved = []
    for event in reach(graph.starts(hazard, ("TOP_EVENT_OF",)), lambda gate: graph.starts(gate, ("INPUT_OF",))):
        is_gate = graph.starts(event, ("INPUT_OF",))
        if is_gate or filled(graph.nodes[event], "resolution"):
            continue
        verdicts = [assessment.verdict(item) for item in graph.starts(event, ("MODELLED_BY",))]
        if "verified" not in verdicts:
            unresolved.append(event)
    return sorted(unresolved)
