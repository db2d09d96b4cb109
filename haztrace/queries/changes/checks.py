"""This area's findings."""

from collections.abc import Iterable

from haztrace.analysis.rules import Gap
from haztrace.queries.survey import Survey


def find_gaps(survey: Survey) -> Iterable[Gap]:
    return ()
