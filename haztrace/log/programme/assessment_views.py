"""What the tabs on assessment and on assumptions show. Like `Browser`, it is internal."""

from haztrace.log.base import LogBase
from haztrace.queries.programme.assessment.overview import AssessmentOverview, assessment_overview
from haztrace.queries.programme.assumptions.overview import AssumptionRow, assumption_rows
from haztrace.queries.snapshots import whole_log


class AssessmentViews:
    """Reads a log for the pages."""

    def __init__(self, log: LogBase) -> None:
        self._log = log

    def assessment(self) -> AssessmentOverview:
        """The opinions and the findings."""
        return self._log._read_in_bulk(lambda transaction: assessment_overview(whole_log(transaction)))

    def assumptions(self) -> list[AssumptionRow]:
        """The assumptions with their limits."""
        return self._log._read_in_bulk(lambda transaction: assumption_rows(whole_log(transaction)))
