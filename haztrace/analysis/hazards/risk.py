"""Reading a risk class, and finding what outside parties have said about a risk."""

import re
from collections.abc import Sequence

from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.steps import Step
from haztrace.analysis.hazards.terms import risk_content
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import key


def class_named(matrix: Matrix, text: str) -> str | None:
    """The class in 'Tolerable' or 'Tolerable (ALARP)', or that of a cell such as 'II-D'."""
    words = f"_{key(text)}_"
    named = [risk for risk in matrix.classes if f"_{key(risk)}_" in words and f"_not_{key(risk)}_" not in words]
    if named:
        return max(named, key=len)
    cell = cell_named(matrix, text)
    return matrix.risk(*cell) if cell else None


def cell_named(matrix: Matrix, text: str) -> tuple[str, str] | None:
    """The severity and frequency in 'II-D' or 'D II', also beside other words, as in 'II-D (Undesirable)'."""
    spellings = {key(part).replace("_", "") for part in (text, *re.split(r"[():;]| - ", text))}
    for severity in matrix.codes("severity"):
        for frequency in matrix.codes("frequency"):
            if spellings.intersection((key(severity + frequency), key(frequency + severity))):
                return severity, frequency
    return None


def is_above_threshold(matrix: Matrix, cell: tuple[str, str], threshold: str) -> bool:
    """Whether a cell is in a worse class. Within the class of a threshold that is a cell, neither rank may be worse."""
    limit_cell = cell_named(matrix, threshold)
    limit = matrix.risk(*limit_cell) if limit_cell else class_named(matrix, threshold)
    risk = matrix.risk(*cell)
    if not limit or not risk:
        return False
    if risk != limit or not limit_cell:
        return matrix.classes.index(risk) < matrix.classes.index(limit)
    for scale, rank, limit_rank in zip(("severity", "frequency"), cell, limit_cell, strict=True):
        if matrix.codes(scale).index(rank) < matrix.codes(scale).index(limit_rank):
            return True
    return False


def worst_accident(graph: Subgraph, matrix: Matrix, hazard: str) -> Node | None:
    """Of the accidents that the hazard leads to, the one of the worst severity."""
    accidents = [graph.nodes[accident] for accident in sorted(graph.ends(hazard, ("LEADS_TO",)))]
    for severity in matrix.codes("severity"):
        for accident in accidents:
            if accident.fields.get("severity") == severity:
                return accident
    return None


def answer(node: Node, taken: Sequence[Step], *actions: str) -> Step | None:
    """The latest of these steps that is about the item and its risk as they now stand."""
    answers = [step for step in taken if step.action in actions]
    return next((step for step in reversed(answers) if step.about == risk_content(node)), None)


def notice_of_unresolved(hazard: Node, taken: Sequence[Step]) -> Step | None:
    """A notice from before the hazard was last closed says nothing of why it is unresolved again."""
    closed_at = max((step.entry for step in taken if step.action == steps.CLOSED), default=0)
    return answer(hazard, [step for step in taken if step.entry > closed_at], steps.NOTIFIED)
