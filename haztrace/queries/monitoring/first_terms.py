"""The terms on which a case was opened. Loosening them afterwards does not undo its exceedance."""

from typing import NamedTuple

from haztrace.analysis.monitoring.cases import subject_of
from haztrace.analysis.monitoring.poisson import is_exceeded
from haztrace.analysis.monitoring.settings import factors_in
from haztrace.analysis.monitoring.stored_values import day_of
from haztrace.analysis.monitoring.timeline import Timeline
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import Value
from haztrace.platform.change_sets import THE_LOG
from haztrace.queries.library import cypher
from haztrace.queries.monitoring.occurrences import read_occurrences
from haztrace.queries.monitoring.record import Record


class FirstTerms(NamedTuple):
    """What a case about a rate said when it opened, and today's exposure by the factors of that time."""

    threshold: float
    number: int  # of occurrences
    day: int
    timeline: Timeline


def first_terms(record: Record, case: Node) -> FirstTerms:
    """For a case with a threshold, whose hazard is in the record."""
    transaction = record.transaction
    fields: dict[str, Value] = {}
    for _, operation in transaction.history([case.id]):
        for name, (_old, new) in operation.fields.items():
            if new is not None:
                fields.setdefault(name, new)
    fields = {**case.fields, **fields}
    settings: dict[str, Value | None] = {}
    for header, operation in transaction.history([THE_LOG]):
        if header.seq < case.added_seq or not case.added_seq:
            settings |= {name: new for name, (_old, new) in operation.fields.items()}
    factors = factors_in({name: value for name, value in settings.items() if value is not None})
    timeline = record.exposures.with_factors(factors).of(subject_of(case.fields)).timeline
    return FirstTerms(float(fields["threshold"]), int(fields["count"]), day_of(fields["occurred"]) or 0, timeline)


def is_explained_by_exposure(record: Record, case: Node) -> bool:
    """Whether corrected figures of exposure are enough to show that there was no exceedance."""
    hazard = record.subjects[subject_of(case.fields)]
    terms = first_terms(record, case)
    threshold = record.threshold(hazard)
    if threshold is None or threshold > terms.threshold:
        return False
    for header, operation in record.transaction.history([hazard.id]):
        if header.seq > case.added_seq and operation.type == "ARISES_IN":
            return False
    hours = terms.timeline.begun_by(terms.day)
    return hours > 0 and not is_exceeded(terms.number, hours, terms.threshold)


def still_exceeded_on_first_terms(record: Record, case: Node) -> tuple[int, float] | None:
    """For a closed case, the count and the threshold if the whole record is still above that threshold.

    The occurrences that its final report answered count, even if they have been retired or moved since.
    """
    transaction = record.transaction
    rows = {row[0]: row for row in record.cells.get(subject_of(case.fields), ())}
    for row in transaction.graph.query(cypher("monitoring/answered_occurrences"), ids=[case.id]):
        rows.setdefault(row["occurrence"][0], row["occurrence"])
    terms = first_terms(record, case)
    count = max(terms.number, sum(one.number for one in read_occurrences(transaction, rows.values(), None)))
    hours = terms.timeline.total
    if hours and not is_exceeded(count, hours, terms.threshold):
        return None
    return count, terms.threshold
