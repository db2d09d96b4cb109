"""Trying and saving changes to a fault tree. This is internal to the pages."""

from typing import NamedTuple

from haztrace.analysis.fault_trees.assessment.result_cache import cached
from haztrace.analysis.fault_trees.assessment.targets import Comparison, rate_of_top
from haztrace.analysis.fault_trees.study import Study
from haztrace.log.base import LogBase
from haztrace.platform.store import Transaction
from haztrace.queries.fault_trees.loading import load_study
from haztrace.queries.results import Receipt
from haztrace.workflow.edits import Plan
from haztrace.workflow.fault_trees import editing
from haztrace.workflow.fault_trees.editing import TreeEdit
from haztrace.workflow.hazards.preview import lapses_if

_SECONDS = 15.0


class Preview(NamedTuple):
    """What saving an edit would do."""

    comparison: Comparison  # of the top's rate with its limit
    problem: str | None  # why the tree would have no rate
    retired: list[str]
    lapses: list[str]


class TreeEditor:
    """The way from the page of fault trees to a log."""

    def __init__(self, log: LogBase) -> None:
        self._log = log

    def start(self, hazard: str, with_causes: bool) -> Receipt:
        """Give a hazard its top event, and perhaps an event for each cause."""
        return self._log._edit(
            lambda transaction: editing.start_tree(transaction, hazard, with_causes), f"Start the tree of {hazard}"
        )

    def preview(self, top: str, edit: TreeEdit, based_on: int) -> Preview:
        """Solve the tree under `top` as the edit would leave it. Nothing is written."""

        def planned(transaction: Transaction) -> tuple[Study, list[str], list[str]]:
            operations = editing.plan_edit(transaction, edit, based_on).operations
            retired = [operation.item for operation in operations if operation.verb == "retire"]
            lapses = list(map(str, lapses_if(transaction, operations)))
            return editing.study_after(load_study(transaction, top), operations), retired, lapses

        study, retired, lapses = self._log._read(planned)
        comparison, problem = cached(rate_of_top, study, _SECONDS)
        return Preview(comparison, problem, retired, lapses)

    def save(self, top: str, edit: TreeEdit, why: str, based_on: int) -> Receipt:
        """Write the edit as one change set, unless it clashes with an entry after `based_on`."""

        def planned(transaction: Transaction) -> Plan:
            plan = editing.plan_edit(transaction, edit, based_on)
            editing.require_drawable(editing.study_after(load_study(transaction, top), plan.operations))
            return plan

        return self._log._edit(planned, why, based_on)
