"""Every assumption with its state and limits, for their page and their section of the report."""

from typing import NamedTuple

from haztrace.analysis.hazards.terms import written
from haztrace.analysis.ordering import by_id, in_order
from haztrace.analysis.programme.assumptions.figures import read_figures
from haztrace.analysis.programme.assumptions.limit_rules import comparisons_of
from haztrace.analysis.programme.assumptions.limits import Comparison
from haztrace.analysis.programme.assumptions.rules import HISTORIES
from haztrace.analysis.programme.assumptions.states import CONFIRMED, VIOLATED, review_day, state_of
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.records import Node


class AssumptionRow(NamedTuple):
    """One live assumption."""

    id: str
    title: str
    state: str  # in words
    evidence: str
    owner: str
    review_date: str
    is_overdue: bool
    supports: tuple[str, ...]
    limits: list[Comparison]
    unreadable_limits: list[str]  # a sentence for each


def assumption_rows(log: LogSnapshot) -> list[AssumptionRow]:
    """From a snapshot of the whole log. The violated come first, and the confirmed last."""
    rows = []
    for node in by_id(log.of_kind("Assumption")):
        day = review_day(node)
        rows.append(
            AssumptionRow(
                id=node.id,
                title=node.title,
                state=_state_in_words(log, node),
                evidence=written(node, "evidence"),
                owner=written(node, "owner"),
                review_date=day or written(node, "review_date"),
                is_overdue=bool(day) and day < log.now.date().isoformat(),
                supports=in_order(log.graph.ends(node.id, ("SUPPORTS",))),
                limits=comparisons_of(log, node),
                unreadable_limits=read_figures(written(node, "operating_limit"))[1],
            )
        )
    return sorted(rows, key=lambda row: (row.state != VIOLATED, row.state == CONFIRMED))


def _state_in_words(log: LogSnapshot, assumption: Node) -> str:
    state = state_of(assumption)
    history = log.fact(HISTORIES)[assumption.id]
    if state != VIOLATED and history.unanswered_violation():
        return "was violated"
    if state == CONFIRMED and history.was_changed_since_check():
        return "changed since confirmed"
    if state == CONFIRMED and any(one.is_exceeded for one in comparisons_of(log, assumption)):
        return "beyond its limit"
    return state or "not readable"
