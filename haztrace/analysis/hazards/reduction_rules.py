"""The rules on whether the log supports the fall from a hazard's initial risk to its residual risk."""

from collections.abc import Iterator

from haztrace.analysis.hazards.risk import worst_accident
from haztrace.analysis.hazards.sources import NO_SILENT_DOUBT, RSPP
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import reach
from haztrace.errors import field_name
from haztrace.graph_schema.matrices import RANK_FIELDS
from haztrace.graph_schema.records import Node


@rule(
    "risk-falls-unmitigated",
    "A residual rank is lower than the initial one, though nothing mitigates the hazard or its causes.",
    RSPP,
    needs=Needs.EVIDENCE,
    each="Hazard",
    blocks_service=True,
    blocks_closing=True,
    waivable=False,
    only_in="readiness",
)
def risk_falls_unmitigated(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    graph = log.graph
    with_causes = reach([hazard.id], lambda item: graph.starts(item, ("CAUSES",)))
    if any(graph.starts(item, ("MITIGATES",)) for item in with_causes):
        return
    falls = []
    for scale, residual_field in zip(RANK_FIELDS["initial"], RANK_FIELDS["residual"], strict=True):
        worst_first = log.matrix.codes(scale)
        initial = hazard.fields.get(scale)
        residual = hazard.fields.get(residual_field)
        if initial in worst_first and residual in worst_first[worst_first.index(str(initial)) + 1 :]:
            falls.append(f"its {scale} falls from {initial} to {residual}")
    if falls:
        yield (
            f"Nothing mitigates {hazard.id}, but {' and '.join(falls)}. "
            "Link a mitigation, or make the residual ranks the same as the initial ones."
        )


@rule(
    "residual-above-initial",
    "A residual rank is worse than the initial one.",
    NO_SILENT_DOUBT,
    needs=Needs.ITEM,
    each="Hazard",
    only_in="readiness",
)
def residual_above_initial(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    for scale, residual_field in zip(RANK_FIELDS["initial"], RANK_FIELDS["residual"], strict=True):
        worst_first = log.matrix.codes(scale)
        initial = hazard.fields.get(scale)
        residual = hazard.fields.get(residual_field)
        if initial in worst_first and residual in worst_first[: worst_first.index(str(initial))]:
            yield f"The {scale} of {hazard.id} rises from its initial {initial} to {residual}. Correct one of them."


@rule(
    "residual-severity-below-accident",
    "A residual severity is lower than that of an accident which the hazard leads to.",
    NO_SILENT_DOUBT,
    needs=Needs.LINKS,
    each="Hazard",
    blocks_service=True,
)
def residual_severity_below_accident(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """Where the accident's severity would ask no more of the hazard, the difference can be waived."""
    if not _accident_asks_more(log, hazard):
        yield from _below_accident(log, hazard)


@residual_severity_below_accident.also(needs=Needs.LINKS, each="Hazard", blocks_closing=True, waivable=False)
def residual_risk_hidden_by_severity(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    if _accident_asks_more(log, hazard):
        yield from _below_accident(log, hazard)


def _accident_asks_more(log: LogSnapshot, hazard: Node) -> bool:
    """Whether the residual risk is in a worse class at the accident's severity."""
    claimed = log.matrix.risks(hazard.fields)["residual"]
    at_accident = _risk_at_accident(log, hazard)
    classes = log.matrix.classes
    return bool(claimed and at_accident and classes.index(at_accident) < classes.index(claimed))


def _risk_at_accident(log: LogSnapshot, hazard: Node) -> str | None:
    accident = worst_accident(log.graph, log.matrix, hazard.id)
    if accident is None:
        return None
    return log.matrix.risk(accident.fields["severity"], hazard.fields.get("residual_frequency"))


def _below_accident(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    accident = worst_accident(log.graph, log.matrix, hazard.id)
    if accident is None:
        return
    worst_first = log.matrix.codes("severity")
    severity = str(accident.fields["severity"])
    residual = hazard.fields.get("residual_severity")
    if residual not in worst_first[worst_first.index(severity) + 1 :]:
        return
    cause = f"{hazard.id} has the residual severity {residual}, but its accident {accident.id} has {severity}."
    risk = _risk_at_accident(log, hazard)
    if risk:
        cause += f" At that severity its residual risk is {risk}."
    remedy = f" to {severity}, or unlink the accident if the mitigations rule it out."
    yield f"{cause} Set its " + field_name("residual_severity") + remedy
