"""What the tabs on thresholds and on the plan show. Like `Browser`, it is internal."""

from haztrace.log.base import LogBase
from haztrace.queries.programme.plan import PlanState, plan_state
from haztrace.queries.programme.thresholds import ThresholdRow, thresholds_by_system
from haztrace.queries.snapshots import whole_log


class PlanViews:
    """Reads a log for the pages."""

    def __init__(self, log: LogBase) -> None:
        self._log = log

    def thresholds(self) -> dict[str, list[ThresholdRow]]:
        """The hazards and functions of each system."""
        return self._log._read_in_bulk(lambda transaction: thresholds_by_system(whole_log(transaction)))

    def plan(self) -> PlanState:
        """The missing parts of the Product Safety Plan, and its revisions."""
        return self._log._read_in_bulk(lambda transaction: plan_state(whole_log(transaction)))
