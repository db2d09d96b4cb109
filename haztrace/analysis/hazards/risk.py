"""The rules on a hazard's risk."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.steps import Step
from haztrace.analysis.hazards.terms import CRITERIA, PRINCIPLES, filled, remark_in, risk_content
from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import hazards as rules
from haztrace.errors import InputError
from haztrace.graph_schema.kinds import STATED
from haztrace.graph_schema.matrices import CONDITIONS, Matrix
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, key
from haztrace.graph_schema.values import Value, parse_number

# The steps that meet each condition of the matrix.
_MET_BY = {"agreement": (steps.AGREED,), "approval": (steps.AGREED,), "notification": (steps.AGREED, steps.NOTIFIED)}
_REFUSING = re.compile(r"unacceptable|intolerable|not_(acceptable|tolerable)")
_ACCEPTING = re.compile(r"acceptable|tolerable|negligible")


def class_named(matrix: Matrix, text: str) -> str | None:
    """The class in 'Tolerable' or 'Tolerable (ALARP)', or that of a cell such as 'II-D'."""
    words = f"_{key(text)}_"
    named = [risk for risk in matrix.classes if f"_{key(risk)}_" in words and f"_not_{key(risk)}_" not in words]
    if named:
        return max(named, key=len)
    for severity in matrix.codes("severity"):
        for frequency in matrix.codes("frequency"):
            if words.replace("_", "") in (key(severity + frequency), key(frequency + severity)):
                return matrix.risk(severity, frequency)
    return None


def misstated(hazard: Node, matrix: Matrix) -> Iterator[Gap]:
    for stage in ("initial", "residual"):
        stated = str(hazard.fields.get(f"{STATED}{stage}_risk", ""))
        if stated and (risk := matrix.risks(hazard.fields)[stage]) and _contradicts(matrix, stated, risk):
            message = (
                f"The {stage} risk of {hazard.id} is stated as '{excerpt(stated)}', but the matrix makes it {risk}."
            )
            yield Gap(rules.RISK_MISSTATED, hazard.id, message)


def _contradicts(matrix: Matrix, stated: str, risk: str) -> bool:
    """A word from another matrix can still say plainly whether the risk is accepted."""
    if named := class_named(matrix, stated):
        return named != risk
    if _REFUSING.search(key(stated)):
        return matrix.condition(risk) != "never"
    return bool(_ACCEPTING.search(key(stated))) and matrix.condition(risk) == "never"


def answer(node: Node, taken: Sequence[Step], *actions: str) -> Step | None:
    """The latest of these steps that is about the item and its risk as they now stand."""
    answers = [step for step in taken if step.action in actions]
    return next((step for step in reversed(answers) if step.about == risk_content(node)), None)


def notice_of_unresolved(hazard: Node, taken: Sequence[Step]) -> Step | None:
    """A notice from before the hazard was last closed says nothing of why it is unresolved again."""
    closed_at = max((step.entry for step in taken if step.action == steps.CLOSED), default=0)
    return answer(hazard, [step for step in taken if step.entry > closed_at], steps.NOTIFIED)


def residual_gaps(hazard: Node, matrix: Matrix, taken: Sequence[Step]) -> Iterator[Gap]:
    item, risk = hazard.id, matrix.risks(hazard.fields)["residual"]
    if risk is None:
        message = f"{item} has no residual risk. Set its residual_severity and residual_frequency."
        yield Gap(rules.RESIDUAL_UNASSESSED, item, message)
        return
    condition = matrix.condition(risk)
    needs = f"The residual risk of {item} is {risk}, which {CONDITIONS[condition]}"
    if condition == "never":
        yield Gap(rules.RESIDUAL_UNACCEPTABLE, item, f"{needs}. Reduce it.")
    elif condition in _MET_BY and not answer(hazard, taken, *_MET_BY[condition]):
        command = "notify" if condition == "notification" else "agree"
        yield Gap(rules.RESIDUAL_UNAGREED, item, f"{needs}. Record that with `haztrace {command}`.")
    band, limit = matrix.band(hazard.fields["residual_frequency"]), tolerable_rate(hazard.fields)
    if band and limit and band[0] > limit:
        message = (
            f"The residual frequency of {item} is {hazard.fields['residual_frequency']}, which begins at "
            f"{band[0]:g} per hour, above its threshold of {limit:g}. Reduce the risk, or correct one of the two."
        )
        yield Gap(rules.RATE_ABOVE_THRESHOLD, item, message)


def tolerable_rate(hazard: Mapping[str, Value]) -> float | None:
    """The stricter of a hazard's `threshold` and `mtthe`."""
    rates = [float(hazard["threshold"])] if "threshold" in hazard else []
    with suppress(InputError):  # in an older log, mtthe may be any text
        mtthe = hazard.get("mtthe", "")
        rates.append(1 / (parse_number(mtthe) if isinstance(mtthe, str) else mtthe))
    return min(rates, default=None)


def threshold_gaps(hazard: Node, matrix: Matrix) -> Iterator[Gap]:
    if not (text := filled(hazard, "risk_threshold")):
        return
    limit, risk = class_named(matrix, text), matrix.risks(hazard.fields)["residual"]
    if limit is None:
        message = f"The risk_threshold of {hazard.id}, '{excerpt(text)}', is no class or cell of the matrix."
        yield Gap(rules.TERM_NOT_UNDERSTOOD, hazard.id, f"{message} Use one of {', '.join(matrix.classes)}.")
    elif risk and matrix.classes.index(risk) < matrix.classes.index(limit):
        message = f"The residual risk of {hazard.id} is {risk}, above its threshold of {limit}. Reduce it."
        yield Gap(rules.RISK_ABOVE_THRESHOLD, hazard.id, message)


def acceptance_gaps(hazard: Node) -> Iterator[Gap]:
    """The principle's own cell may hold its reference or its criterion."""
    text = filled(hazard, "acceptance_principle")
    principle, remark = PRINCIPLES.find(text), remark_in(text)
    reference = filled(hazard, "acceptance_reference") or (remark_in(remark) if CRITERIA.find(remark) else remark)
    lacking = ["acceptance_reference"] if principle and not reference else []
    criteria = map(CRITERIA.find, (filled(hazard, "acceptance_criterion"), text, remark))
    if principle == "explicit risk estimation" and not any(criteria):
        lacking.append(f"acceptance_criterion ({CRITERIA})")
    if lacking:
        message = f"{hazard.id} is accepted by {principle}, but has no {' and no '.join(lacking)}."
        yield Gap(rules.ACCEPTANCE_UNSUPPORTED, hazard.id, message)
