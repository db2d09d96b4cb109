"""The rules on a hazard's causes and mitigations."""

from collections.abc import Iterator

from haztrace.analysis.hazards.controls import causes_of, precedence_of, precedences
from haztrace.analysis.hazards.risk import answer, worst_accident
from haztrace.analysis.hazards.sources import AREMA, RSPP
from haztrace.analysis.hazards.steps import AGREED, steps_of
from haztrace.analysis.hazards.terms import (
    PRECEDENCE,
    YES_NO,
    filled,
    term,
    written,
)
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.errors import command, field_name
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import key

_ABOVE_A_WARNING = {"design", "safety device"}
_UNDETECTED = {"no", "none", "undetected", "undetectable", "not_detected", "not_detectable", "latent", "dormant"}


@rule(
    "human-error-underrated",
    "Under `arema`, a hazard that human error causes is not rated Frequent.",
    AREMA,
    needs=Needs.EVIDENCE,
    each="Hazard",
    blocks_service=True,
)
def human_error_underrated(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    if log.matrix.follows_arema:
        yield from _not_frequent(log.matrix, hazard, "frequency", "human error", _human_errors(log.graph, hazard))


@human_error_underrated.also(needs=Needs.EVIDENCE, each="Hazard", blocks_closing=True)
def residual_human_error_underrated(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """Only a mitigation brings the residual frequency below Frequent."""
    graph = log.graph
    if log.matrix.follows_arema and not graph.starts(hazard.id, ("MITIGATES",)):
        errors = [cause for cause in _human_errors(graph, hazard) if not graph.starts(cause, ("MITIGATES",))]
        yield from _not_frequent(log.matrix, hazard, "residual_frequency", "unmitigated human error", errors)


def _human_errors(graph: Subgraph, hazard: Node) -> list[str]:
    return [cause.id for cause in causes_of(graph, hazard.id) if term(cause, "human_error", YES_NO) == "yes"]


def _not_frequent(matrix: Matrix, hazard: Node, field: str, what: str, causes: list[str]) -> Iterator[str]:
    frequent = matrix.frequencies[0]
    if causes and hazard.fields.get(field, frequent.code) != frequent.code:
        cause = (
            f"{hazard.id} is caused by {what} ({', '.join(causes)}), which counts as {frequent.code} {frequent.name}"
        )
        yield f"{cause}, but its " + field_name(field) + f" is {hazard.fields[field]}."


@rule(
    "warning-as-primary",
    "A warning is the primary mitigation of a catastrophic hazard.",
    RSPP,
    needs=Needs.EVIDENCE | Needs.LINKS,
    each="Hazard",
    blocks_service=True,
    blocks_closing=True,
    waivable=False,
)
def warning_as_primary(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    catastrophic = log.matrix.severities[0]
    if not _is_catastrophic(log, hazard):
        return
    relied_on = _mitigations_relied_on(log.graph, hazard)
    warnings = sorted(mitigation for mitigation, precedence in relied_on.items() if precedence == "warning")
    if warnings:
        yield (
            f"{hazard.id} is {catastrophic.name}, and relies on a warning: {', '.join(warnings)}. "
            "Add a mitigation whose precedence is design or safety device."
        )


@rule(
    "precedence-missing",
    "A catastrophic hazard relies on a mitigation that has no precedence, and so may be a mere warning.",
    RSPP,
    needs=Needs.EVIDENCE | Needs.LINKS,
    each="Hazard",
    blocks_service=True,
    blocks_closing=True,
    waivable=False,
    only_in="readiness",
)
def precedence_missing(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """A requirement that mitigates a hazard directly has no such field, and is not asked for one."""
    if not _is_catastrophic(log, hazard):
        return
    unranked = []
    for item, precedence in sorted(_mitigations_relied_on(log.graph, hazard).items()):
        node = log.graph.nodes[item]
        if precedence is None and node.kind == "Mitigation" and not node.is_placeholder:
            unranked.append(item)
    if unranked:
        cause = f"{hazard.id} is {log.matrix.severities[0].name}, so its mitigations must be ranked."
        yield f"{cause} Set the " + field_name("precedence") + f" of {listing(unranked)} to one of {PRECEDENCE}."


def _is_catastrophic(log: LogSnapshot, hazard: Node) -> bool:
    severities = [hazard.fields.get("severity"), hazard.fields.get("residual_severity")]
    accident = worst_accident(log.graph, log.matrix, hazard.id)
    if accident:
        severities.append(accident.fields["severity"])
    return log.matrix.severities[0].code in severities


def _mitigations_relied_on(graph: Subgraph, hazard: Node) -> dict[str, str | None]:
    """The mitigations, with their precedence, that no design measure or safety device stands before."""

    def is_unguarded(item: str) -> bool:
        return _ABOVE_A_WARNING.isdisjoint(precedences(graph, item).values())

    if not is_unguarded(hazard.id):
        return {}
    unguarded = reach([hazard.id], lambda item: filter(is_unguarded, graph.starts(item, ("CAUSES",))))
    first_causes = [item for item in unguarded if not graph.starts(item, ("CAUSES",))]
    relied_on: dict[str, str | None] = {}
    for item in reach(first_causes, lambda item: unguarded.intersection(graph.ends(item, ("CAUSES",)))):
        relied_on |= precedences(graph, item)
    return relied_on


@rule(
    "procedure-unapproved",
    "The railway has not approved a new procedure or new training.",
    RSPP,
    needs=Needs.STEPS,
    each="Mitigation",
    blocks_service=True,
)
def procedure_unapproved(log: LogSnapshot, mitigation: Node) -> Iterator[str]:
    if _is_new_procedure(mitigation) and not answer(mitigation, steps_of(log.graph, mitigation.id), AGREED):
        remedy = command("agree") + ", or set " + field_name("new_procedure") + "=no if it is already in the rule book."
        is_training = precedence_of(mitigation) == "training" and not term(mitigation, "new_procedure", YES_NO)
        noun = "training" if is_training else "procedure"
        yield f"The {noun} {mitigation.id} lacks the railway's approval. Record it with " + remedy


def _is_new_procedure(mitigation: Node) -> bool:
    """A procedure or training counts as new until someone says that it is not."""
    stated = term(mitigation, "new_procedure", YES_NO)
    if stated:
        return stated == "yes"
    return precedence_of(mitigation) in ("procedure", "training")


@rule(
    "undetected-failure",
    "An undetected failure mode has not been analysed with second failures.",
    RSPP,
    needs=Needs.ITEM,
    each=("Cause", "Hazard"),
    blocks_service=True,
)
def undetected_failure(log: LogSnapshot, failure: Node) -> Iterator[str]:
    detection = written(failure, "detection")
    if detection and key(detection) in _UNDETECTED and not filled(failure, "second_failure_analysis"):
        field = field_name("second_failure_analysis")
        yield f"{failure.id} goes undetected. Analyse it with second failures, and set " + field + "."
