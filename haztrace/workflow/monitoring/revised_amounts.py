"""Which hazards a revised figure of exposure can affect, found without reading their occurrences."""

from collections import Counter
from collections.abc import Collection, Sequence

from haztrace.analysis.monitoring.cases import is_open, subject_of
from haztrace.analysis.monitoring.poisson import is_exceeded
from haztrace.analysis.monitoring.stored_values import count_of, day_of
from haztrace.graph_schema.records import Node
from haztrace.platform.change_sets import Operation
from haztrace.platform.graph import batches
from haztrace.platform.store import Transaction
from haztrace.queries.exceedances import stored_cases
from haztrace.queries.library import cypher
from haztrace.queries.monitoring.occurrences import sources_of
from haztrace.queries.monitoring.record import Record


def at_stake(transaction: Transaction, hazards: list[Node], applied: Sequence[Operation]) -> list[Node]:
    """One without a case may now be exceeded. An open case can only be brought forward, by a period before it."""
    if any(operation.verb != "edit" or operation.fields.keys() != {"amount"} for operation in applied):
        return hazards
    revised = transaction.graph.nodes(operation.item for operation in applied).values()
    since = min(day_of(node.fields.get("start")) or 0 for node in revised)
    record = Record(transaction, hazards)
    cases = filter(is_open, stored_cases(transaction, record.subjects))
    discovered = {subject_of(case.fields): day_of(case.fields["discovered"]) or 0 for case in cases}
    most = _most_occurrences(transaction, record.subjects.keys() - discovered.keys())

    def is_at_stake(hazard: Node) -> bool:
        timeline = record.exposures.of(hazard.id).timeline
        threshold = record.threshold(hazard)
        if not (threshold and timeline.total):
            return False
        if hazard.id in discovered:
            return since <= max(discovered[hazard.id], timeline.first)
        return is_exceeded(most[hazard.id], timeline.total, threshold)

    return list(filter(is_at_stake, hazards))


def _most_occurrences(transaction: Transaction, hazards: Collection[str]) -> Counter[str]:
    """Never too few: one that is linked to both a hazard and its top event is counted twice."""
    sources = sources_of(transaction, hazards)
    most = Counter[str]()
    for ids in batches(set().union(*sources.values())):
        for row in transaction.graph.query(cypher("monitoring/tallies"), ids=ids):
            # A record with no count stands for one occurrence.
            most[row["subject"]] += row["records"] + sum((count_of(count) or 1) - 1 for count in row["counts"])
    return Counter({hazard: sum(most[item] for item in items) for hazard, items in sources.items()})
