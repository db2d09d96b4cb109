"""The rules on a hazard's causes and mitigations."""

import re
from collections.abc import Iterator

from haztrace.analysis.evidence.verdicts import Assessment
from haztrace.analysis.hazards.risk import answer
from haztrace.analysis.hazards.steps import AGREED, steps_of
from haztrace.analysis.hazards.terms import PRECEDENCE, YES_NO, filled, term, written
from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import hazards as rules
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import key

_PRECEDENCE_FIELDS = ("precedence", "mitigation_type", "control_type", "type")
_WARNING = re.compile(r"warning|alarm")
_ABOVE_A_WARNING = {"design", "safety device"}
_UNDETECTED = {"no", "none", "undetected", "undetectable", "not_detected", "not_detectable", "latent", "dormant"}


def causes_of(graph: Subgraph, hazard: str) -> list[Node]:
    """Sub-hazards too."""
    return [graph.nodes[cause] for cause in sorted(graph.starts(hazard, ("CAUSES",)))]


def warning_gaps(graph: Subgraph, hazard: Node, matrix: Matrix) -> Iterator[Gap]:
    """A warning is primary wherever no design measure or safety device is known to stand before it."""
    if matrix.severities[0].code not in (hazard.fields.get("severity"), hazard.fields.get("residual_severity")):
        return
    own = _precedences(graph, hazard.id)
    if _ABOVE_A_WARNING.intersection(own.values()):
        return
    causes = [_precedences(graph, cause.id) for cause in causes_of(graph, hazard.id)]
    exposed = [controls for controls in causes if _ABOVE_A_WARNING.isdisjoint(controls.values())]
    relied_on = [*exposed, own] if exposed or not causes else []
    if warnings := sorted({item for controls in relied_on for item, rank in controls.items() if rank == "warning"}):
        message = (
            f"{hazard.id} is {matrix.severities[0].name}, and relies on a warning: {', '.join(warnings)}. "
            "Add a mitigation whose precedence is design or safety device."
        )
        yield Gap(rules.WARNING_AS_PRIMARY, hazard.id, message)


def _precedences(graph: Subgraph, item: str) -> dict[str, str | None]:
    return {one: precedence_of(graph.nodes[one]) for one in graph.starts(item, ("MITIGATES",))}


def precedence_of(mitigation: Node) -> str | None:
    """A table of mitigations may head it 'Type'. Text that only mentions a warning is taken for one."""
    text = next(filter(None, (filled(mitigation, name) for name in _PRECEDENCE_FIELDS)), "")
    return PRECEDENCE.find(text) or ("warning" if _WARNING.search(key(text)) else None)


def procedure_gaps(graph: Subgraph, mitigation: Node) -> Iterator[Gap]:
    """A procedure counts as new until someone says that it is not."""
    is_new = term(mitigation, "new_procedure", YES_NO)
    needs_approval = is_new == "yes" or (is_new is None and term(mitigation, "precedence", PRECEDENCE) == "procedure")
    if needs_approval and not answer(mitigation, steps_of(graph, mitigation.id), AGREED):
        message = (
            f"The procedure {mitigation.id} lacks the railway's approval. Record it with `haztrace agree`, "
            "or set new_procedure=no if it is already in the rule book."
        )
        yield Gap(rules.PROCEDURE_UNAPPROVED, mitigation.id, message)


def human_error_gaps(graph: Subgraph, hazard: Node, matrix: Matrix, *, is_residual: bool) -> Iterator[Gap]:
    """Only a mitigation brings the residual frequency below Frequent."""
    if not matrix.follows_arema or (is_residual and _precedences(graph, hazard.id)):
        return
    name, how = ("residual_frequency", "unmitigated ") if is_residual else ("frequency", "")
    errors = [cause.id for cause in causes_of(graph, hazard.id) if term(cause, "human_error", YES_NO) == "yes"]
    errors = [cause for cause in errors if not (is_residual and _precedences(graph, cause))]
    frequent = matrix.frequencies[0]
    if errors and hazard.fields.get(name, frequent.code) != frequent.code:
        message = (
            f"{hazard.id} is caused by {how}human error ({', '.join(errors)}), which counts as "
            f"{frequent.code} {frequent.name}, but its {name} is {hazard.fields[name]}."
        )
        yield Gap(rules.HUMAN_ERROR_UNDERRATED, hazard.id, message)


def detection_gaps(failure: Node) -> Iterator[Gap]:
    detection = written(failure, "detection")
    if detection and key(detection) in _UNDETECTED and not filled(failure, "second_failure_analysis"):
        message = f"{failure.id} goes undetected. Analyse it with second failures, and set second_failure_analysis."
        yield Gap(rules.UNDETECTED_FAILURE, failure.id, message)


def unresolved_events(graph: Subgraph, assessment: Assessment, hazard: str) -> list[str]:
    """A terminal event is resolved by a `resolution` of its own, or by modelling something that is verified."""
    tree = reach(graph.starts(hazard, ("TOP_EVENT_OF",)), lambda gate: graph.starts(gate, ("INPUT_OF",)))
    return sorted(
        event
        for event in tree
        if not graph.starts(event, ("INPUT_OF",))
        and not filled(graph.nodes[event], "resolution")
        and not any(assessment.verdict(item) == "verified" for item in graph.starts(event, ("MODELLED_BY",)))
    )
