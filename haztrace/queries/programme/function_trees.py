"""The fault trees that count against the threshold of a function."""

from __future__ import annotations

from typing import TYPE_CHECKING

from haztrace.analysis.fault_trees.assessment.trees import HAZARD_TREES
from haztrace.analysis.programme.thresholds.limits import function_rate
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.platform.store import Transaction
from haztrace.queries.traversal import Traversal

if TYPE_CHECKING:
    from haztrace.analysis.fault_trees.study import Study


def function_trees(transaction: Transaction, log: LogSnapshot) -> dict[str, dict[str, Study]]:
    """For each function that states a threshold, by hazard."""
    from haztrace.queries.fault_trees.loading import hazard_studies

    functions = [node for node in log.subjects_of_kind("Function") if function_rate(node)]
    traversal = Traversal(transaction, functions)
    trees = {}
    for function in functions:
        parts = traversal.of_kind(traversal.descend([function.id]), "Function")
        hazards = {link.start for link in traversal.step("hazards/hazards_beside", parts)}
        studies = log.fact(HAZARD_TREES) if log.subjects is None else hazard_studies(transaction, hazards)
        trees[function.id] = {hazard: studies[hazard] for hazard in hazards if hazard in studies}
    return trees
