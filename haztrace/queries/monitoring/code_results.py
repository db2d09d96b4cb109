"""The one result of monitoring that every import needs. The others take long to load."""

from dataclasses import dataclass

from haztrace.queries.rows import Result


@dataclass(frozen=True)
class IncidentCode(Result):
    """A code or type of an operator's incident log."""

    code: str
    count: int  # of the occurrences, or the rows, that have it
    match: str | None  # the id of a hazard, cause or fault event, or "not safety-relevant"
