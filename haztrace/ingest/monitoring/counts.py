"""Checking that counts per period do not count an occurrence twice."""

from collections import defaultdict
from collections.abc import Mapping

from haztrace.analysis.monitoring.occurrences import Cells
from haztrace.analysis.monitoring.periods import Period, overlaps
from haztrace.analysis.monitoring.stored_values import day_of, facets_of
from haztrace.graph_schema.records import Node
from haztrace.ingest.batch import Batch
from haztrace.ingest.monitoring.occurrence_rows import OccurrenceRow
from haztrace.platform.store import Transaction
from haztrace.queries.monitoring.occurrences import cells_by_subject

# Positions in the cells of a stored occurrence.
_ID = 0
_START = 3


def check_counts(transaction: Transaction, batch: Batch, entered: Mapping[str, OccurrenceRow]) -> None:
    """Two counts of one hazard may not overlap. A single occurrence within a count may or may not be part of it."""
    counts: list[Period] = []
    singles: list[Period] = []
    for subject, node in _occurrences_of_counted_subjects(transaction, entered):
        last = day_of(node.fields.get("date"))
        if not last:
            continue
        first = day_of(node.fields.get("start"))
        period = Period(node.id, subject, min(first or last, last), last, 0, "", facets_of(node))
        if first:
            counts.append(period)
        else:
            singles.append(period)
    _refuse_overlaps(batch, entered, counts)
    _warn_of_singles(batch, entered, counts, singles)


def _occurrences_of_counted_subjects(
    transaction: Transaction, entered: Mapping[str, OccurrenceRow]
) -> list[tuple[str, Node]]:
    """Each occurrence, in the log or in the files, with every hazard or cause of it that has a count per period."""
    stored = cells_by_subject(transaction, {subject for row in entered.values() for subject in row.subjects})
    counted = _counted_subjects(stored, entered)
    if not counted:
        return []
    pairs = []
    for subject in sorted(counted):
        pairs += [(subject, cells[_ID]) for cells in stored.get(subject, ()) if cells[_ID] not in entered]
    nodes = transaction.graph.nodes({*entered, *(item for _, item in pairs)})
    occurrences = [(subject, nodes[item]) for subject, item in pairs if item in nodes]
    for item, row in entered.items():
        if item not in nodes or not nodes[item].retired:
            node = Node(item, "Occurrence", {name: value for name, value in row.values.items() if value})
            occurrences += [(subject, node) for subject in counted.intersection(row.subjects)]
    return occurrences


def _counted_subjects(stored: Mapping[str, list[Cells]], entered: Mapping[str, OccurrenceRow]) -> set[str]:
    counted = {subject for subject, rows in stored.items() if any(cells[_START] for cells in rows)}
    for row in entered.values():
        if row.values.get("start"):
            counted.update(row.subjects)
    return counted


def _refuse_overlaps(batch: Batch, entered: Mapping[str, OccurrenceRow], counts: list[Period]) -> None:
    for period, other in overlaps(sorted(counts, key=lambda period: (period.id in entered, period.days))):
        if period.id in entered:
            place = entered[other.id].source if other.id in entered else f"{other.id} in the log"
            batch.problem(
                entered[period.id].source,
                f"the count of {period.subject} for {period} overlaps that for {other} ({place}). "
                "Remove or retire one of them, or tell them apart in a 'fleet' or 'location' column.",
            )


def _warn_of_singles(
    batch: Batch, entered: Mapping[str, OccurrenceRow], counts: list[Period], singles: list[Period]
) -> None:
    by_subject = defaultdict(list)
    for period in counts:
        by_subject[period.subject].append(period)
    for single in singles:
        count = next((count for count in by_subject[single.subject] if count.first <= single.last <= count.last), None)
        if count and (row := entered.get(single.id) or entered.get(count.id)):
            batch.warn(
                row.source,
                f"{single.id} falls within the count of {count.subject} for {count}, and is added to it. "
                "If the count includes it, lower the count.",
            )
