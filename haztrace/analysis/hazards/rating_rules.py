"""The rules on how a hazard is rated."""

import re
from collections.abc import Iterator

from haztrace.analysis.hazards.risk import class_named
from haztrace.analysis.hazards.sources import AREMA, MATRIX, NO_SILENT_DOUBT
from haztrace.analysis.hazards.terms import (
    filled,
)
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.errors import field_name
from haztrace.graph_schema.kinds import STATED
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, key

_REFUSING = re.compile(r"unacceptable|intolerable|not_(acceptable|tolerable)")
_ACCEPTING = re.compile(r"acceptable|tolerable|negligible")


@rule(
    "initial-risk-unassessed",
    "A hazard has no initial risk, or no justification of it.",
    AREMA,
    needs=Needs.ITEM,
    each="Hazard",
    only_in="readiness",
)
def initial_risk_unassessed(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    if not log.matrix.risks(hazard.fields)["initial"]:
        yield f"{hazard.id} has no initial risk."
    elif not filled(hazard, "risk_justification"):
        yield f"{hazard.id} has no " + field_name("risk_justification") + "."


@rule(
    "risk-misstated", "A file states another risk class than the matrix gives.", MATRIX, needs=Needs.ITEM, each="Hazard"
)
def risk_misstated(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    for stage in ("initial", "residual"):
        stated = str(hazard.fields.get(f"{STATED}{stage}_risk", ""))
        if not stated:
            continue
        risk = log.matrix.risks(hazard.fields)[stage]
        if risk and _contradicts(log.matrix, stated, risk):
            yield f"The {stage} risk of {hazard.id} is stated as '{excerpt(stated)}', but the matrix makes it {risk}."


def _contradicts(matrix: Matrix, stated: str, risk: str) -> bool:
    """A word from another matrix can still say plainly whether the risk is accepted."""
    named = class_named(matrix, stated)
    if named:
        return named != risk
    if _REFUSING.search(key(stated)):
        return matrix.condition(risk) != "never"
    return bool(_ACCEPTING.search(key(stated))) and matrix.condition(risk) == "never"


@rule(
    "severity-below-accident",
    "A hazard is no Safety Critical Item, though an accident that it leads to would be.",
    NO_SILENT_DOUBT,
    needs=Needs.LINKS,
    each="Hazard",
    blocks_service=True,
    only_in="readiness",
)
def severity_below_accident(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    if log.matrix.is_safety_critical(hazard.fields):
        return
    for accident in log.graph.ends(hazard.id, ("LEADS_TO",)):
        if log.matrix.is_safety_critical(log.graph.nodes[accident].fields):
            yield f"{hazard.id} is no Safety Critical Item, but leads to {accident}, whose severity would make it one."
