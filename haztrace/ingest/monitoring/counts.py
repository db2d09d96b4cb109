"""Checking that counts per period do not count an occurrence twice."""

from collections import defaultdict
from collections.abc import Mapping

from haztrace.analysis.monitoring.periods import Period, overlaps
from haztrace.graph_schema.records import Node
from haztrace.ingest.batch import Batch
from haztrace.ingest.monitoring.occurrence_rows import OccurrenceRow
from haztrace.platform.store import Transaction
from haztrace.queries.monitoring.occurrences import cells_by_subject
from haztrace.queries.monitoring.stored import day_of, facets_of


def check_counts(transaction: Transaction, batch: Batch, entered: Mapping[str, OccurrenceRow]) -> None:
    """Two counts of one hazard may not overlap. A single occurrence within a count may or may not be part of it."""
    stored = cells_by_subject(transaction, {subject for row in entered.values() for subject in row.subjects})
    counted = {subject for subject, rows in stored.items() if any(cells[3] for cells in rows)}
    counted |= {subject for row in entered.values() if row.values.get("start") for subject in row.subjects}
    pairs = [(subject, cells[0]) for subject in sorted(counted) for cells in stored.get(subject, ())]
    nodes = transaction.graph.nodes(item for _, item in pairs if item not in entered)
    records = [(subject, nodes[item]) for subject, item in pairs if item in nodes]
    retired = {node.id for node in transaction.graph.nodes(entered if counted else ()).values() if node.retired}
    for item, row in entered.items():
        for subject in counted.intersection(row.subjects) if item not in retired else ():
            records.append((subject, Node(item, "Occurrence", {name: v for name, v in row.values.items() if v})))
    counts, singles = list[Period](), list[Period]()
    for subject, node in records:
        if last := day_of(node.fields.get("date")):
            first = day_of(node.fields.get("start"))
            period = Period(node.id, subject, min(first or last, last), last, 0, "", facets_of(node))
            (counts if first else singles).append(period)
    for period, other in overlaps(sorted(counts, key=lambda period: (period.id in entered, period.days))):
        if period.id in entered:
            place = entered[other.id].source if other.id in entered else f"{other.id} in the log"
            batch.problem(
                entered[period.id].source,
                f"the count of {period.subject} for {period} overlaps that for {other} ({place}). "
                "Remove or retire one of them, or tell them apart in a 'fleet' or 'location' column.",
            )
    _warn_of_singles(batch, entered, counts, singles)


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
