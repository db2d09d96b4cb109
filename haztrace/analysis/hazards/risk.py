"""Reading a risk class, and finding what outside parties have said about a risk."""

from collections.abc import Sequence

from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.steps import Step
from haztrace.analysis.hazards.terms import risk_content
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import key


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


def answer(node: Node, taken: Sequence[Step], *actions: str) -> Step | None:
    """The latest of these steps that is about the item and its risk as they now stand."""
    answers = [step for step in taken if step.action in actions]
    return next((step for step in reversed(answers) if step.about == risk_content(node)), None)


def notice_of_unresolved(hazard: Node, taken: Sequence[Step]) -> Step | None:
    """A notice from before the hazard was last closed says nothing of why it is unresolved again."""
    closed_at = max((step.entry for step in taken if step.action == steps.CLOSED), default=0)
    return answer(hazard, [step for step in taken if step.entry > closed_at], steps.NOTIFIED)
