"""This area's findings."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from haztrace.analysis.rules import Gap
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.survey import Survey

if TYPE_CHECKING:
    from haztrace.analysis.fault_trees.study import Study


def find_gaps(survey: Survey) -> Iterable[Gap]:
    if not survey.of_kind("FaultEvent"):
        return ()
    from haztrace.queries.fault_trees.assessing import assess_trees

    return set(assess_trees(survey))


def solve_ahead(read: Callable[..., list[Study]]) -> None:
    """Solves the trees between two transactions, so that `find_gaps` holds no lock for as long as that takes."""
    if studies := read(_studies):
        from haztrace.queries.fault_trees.assessing import solve_all

        solve_all(studies)


def _studies(transaction: Transaction) -> list[Study]:
    """From the graph that the survey will use next."""
    graph = kept_graph(transaction)
    if not any(node.kind == "FaultEvent" for node in graph.nodes.values()):
        return []
    from haztrace.queries.fault_trees.loading import studies_in

    return studies_in(graph, transaction)
