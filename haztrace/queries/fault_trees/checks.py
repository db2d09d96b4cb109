"""This area's findings."""

from collections.abc import Iterable

from haztrace.analysis.rules import Gap
from haztrace.queries.survey import Survey


def find_gaps(survey: Survey) -> Iterable[Gap]:
    if not survey.of_kind("FaultEvent"):
        return ()
    from haztrace.queries.fault_trees.assessing import assess_trees

    return set(assess_trees(survey))
