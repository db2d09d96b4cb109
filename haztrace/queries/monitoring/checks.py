"""This area's findings."""

from collections.abc import Iterable

from haztrace.analysis.rules import Gap
from haztrace.queries.survey import Survey


def find_gaps(survey: Survey) -> Iterable[Gap]:
    if not any(map(survey.of_kind, ("Occurrence", "Exposure", "Exceedance", "FaultEvent"))):
        return ()
    from haztrace.queries.monitoring.findings import service_gaps

    return service_gaps(survey)
