"""The rules on whether a hazard's residual risk can be accepted."""

from collections.abc import Iterator

from haztrace.analysis.hazards.rate_limits import tolerable_rate
from haztrace.analysis.hazards.risk import answer, cell_named, class_named, is_above_threshold
from haztrace.analysis.hazards.sources import AREMA, CSM_RA, MATRIX, NO_SILENT_DOUBT, RSPP
from haztrace.analysis.hazards.steps import AGREED, NOTIFIED, steps_of
from haztrace.analysis.hazards.terms import (
    CRITERIA,
    PRINCIPLES,
    TERMS_BY_FIELD,
    filled,
    remark_in,
)
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.errors import command, field_name, joined
from haztrace.graph_schema.matrices import CONDITIONS
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt

# The steps that meet each condition of the matrix.
_MET_BY = {"agreement": (AGREED,), "approval": (AGREED,), "notification": (AGREED, NOTIFIED)}


@rule(
    "residual-risk-unassessed",
    "A hazard has no residual risk.",
    AREMA,
    needs=Needs.ITEM,
    each="Hazard",
    blocks_service=True,
    blocks_closing=True,
    waivable=False,
    only_in="readiness",
)
def residual_risk_unassessed(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    if _residual_risk(log, hazard) is None:
        fields = field_name("residual_severity") + " and " + field_name("residual_frequency")
        yield f"{hazard.id} has no residual risk. Set its " + fields + "."


@rule(
    "residual-risk-unacceptable",
    "The matrix never accepts a residual risk.",
    MATRIX,
    needs=Needs.ITEM,
    each="Hazard",
    blocks_service=True,
    blocks_closing=True,
    waivable=False,
    only_in="readiness",
    claim_state="defeated",
)
def residual_risk_unacceptable(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    risk = _residual_risk(log, hazard)
    if risk and log.matrix.condition(risk) == "never":
        yield f"The residual risk of {hazard.id} is {risk}, which {CONDITIONS['never']}. Reduce it."


@rule(
    "residual-risk-unagreed",
    "A residual risk lacks the agreement, approval or notice that it needs.",
    MATRIX,
    needs=Needs.STEPS,
    each="Hazard",
    blocks_service=True,
    blocks_closing=True,
    waivable=False,
    only_in="readiness",
)
def residual_risk_unagreed(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    risk = _residual_risk(log, hazard)
    if risk is None:
        return
    condition = log.matrix.condition(risk)
    if condition in _MET_BY and not answer(hazard, steps_of(log.graph, hazard.id), *_MET_BY[condition]):
        remedy = command("notify" if condition == "notification" else "agree")
        yield (
            f"The residual risk of {hazard.id} is {risk}, which {CONDITIONS[condition]}. Record that with "
            + remedy
            + "."
        )


@rule(
    "rate-above-threshold",
    "The whole band of a residual frequency is above the hazard's `threshold`.",
    RSPP,
    needs=Needs.ITEM,
    each="Hazard",
    blocks_service=True,
    blocks_closing=True,
    waivable=False,
    only_in="readiness",
    claim_state="defeated",
)
def rate_above_threshold(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    if _residual_risk(log, hazard) is None:
        return
    frequency = hazard.fields["residual_frequency"]
    band = log.matrix.band(frequency)
    limit = tolerable_rate(hazard.fields)
    if band and limit and band[0] > limit:
        yield (
            f"The residual frequency of {hazard.id} is {frequency}, which begins at {band[0]:g} per hour, "
            f"above its threshold of {limit:g}. Reduce the risk, or correct one of the two."
        )


@rule(
    "term-not-understood",
    "A field that a rule reads holds none of its terms.",
    NO_SILENT_DOUBT,
    needs=Needs.ITEM,
    each=tuple(TERMS_BY_FIELD),
    blocks_service=True,
)
def term_not_understood(log: LogSnapshot, node: Node) -> Iterator[str]:
    for name, terms in TERMS_BY_FIELD[node.kind].items():
        text = filled(node, name)
        if text and not terms.find(text):
            yield (
                "The " + field_name(name) + f" of {node.id}, '{excerpt(text)}', is not understood. Use one of {terms}."
            )


@term_not_understood.also(needs=Needs.ITEM, each="Hazard", blocks_closing=True)
def risk_threshold_not_understood(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    text = filled(hazard, "risk_threshold")
    if text and class_named(log.matrix, text) is None:
        problem = f" of {hazard.id}, '{excerpt(text)}', is no class or cell of the matrix."
        yield "The " + field_name("risk_threshold") + f"{problem} Use one of {', '.join(log.matrix.classes)}."


@rule(
    "risk-above-threshold",
    "A residual risk is above the hazard's `risk_threshold`.",
    RSPP,
    needs=Needs.ITEM,
    each="Hazard",
    blocks_service=True,
    blocks_closing=True,
    waivable=False,
    claim_state="defeated",
)
def risk_above_threshold(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    text = filled(hazard, "risk_threshold")
    if not text:
        return
    cell = (str(hazard.fields.get("residual_severity")), str(hazard.fields.get("residual_frequency")))
    if not is_above_threshold(log.matrix, cell, text):
        return
    risk = _residual_risk(log, hazard)
    limit = class_named(log.matrix, text)
    limit_cell = cell_named(log.matrix, text)
    if limit_cell and risk == limit:
        risk = "-".join(cell)
        limit = "-".join(limit_cell)
    yield f"The residual risk of {hazard.id} is {risk}, above its threshold of {limit}. Reduce it."


@rule(
    "acceptance-principle-missing",
    "A hazard names no risk acceptance principle.",
    CSM_RA,
    needs=Needs.ITEM,
    each="Hazard",
    blocks_service=True,
    only_in="readiness",
)
def acceptance_principle_missing(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    if not filled(hazard, "acceptance_principle"):
        yield f"{hazard.id} has no " + field_name("acceptance_principle") + "."


@rule(
    "acceptance-unsupported",
    "A risk acceptance principle lacks its reference, or an estimate its criterion.",
    CSM_RA,
    needs=Needs.ITEM,
    each="Hazard",
    blocks_service=True,
)
def acceptance_unsupported(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """The principle's own cell may hold its reference or its criterion, as in 'Code of practice: EN 14752'."""
    text = filled(hazard, "acceptance_principle")
    principle = PRINCIPLES.find(text)
    if not principle:
        return
    remark = remark_in(text)
    reference_in_cell = remark_in(remark) if CRITERIA.find(remark) else remark
    has_criterion = any(CRITERIA.find(place) for place in (filled(hazard, "acceptance_criterion"), text, remark))
    lacking = []
    if not filled(hazard, "acceptance_reference") and not reference_in_cell:
        lacking.append(field_name("acceptance_reference"))
    if principle == "explicit risk estimation" and not has_criterion:
        lacking.append(field_name("acceptance_criterion") + f" ({CRITERIA})")
    if lacking:
        yield f"{hazard.id} is accepted by {principle}, but has no " + joined(" and no ", lacking) + "."


@rule(
    "residual-risk-unjustified",
    "A residual risk has no justification.",
    AREMA,
    needs=Needs.ITEM,
    each="Hazard",
    blocks_service=True,
    only_in="readiness",
)
def residual_risk_unjustified(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    if _residual_risk(log, hazard) and not filled(hazard, "residual_justification"):
        yield f"{hazard.id} has no " + field_name("residual_justification") + "."


def _residual_risk(log: LogSnapshot, hazard: Node) -> str | None:
    return log.matrix.risks(hazard.fields)["residual"]
