"""The stored cases of exceedance. Both the hazard log and monitoring read them."""

from collections.abc import Collection, Iterable

from haztrace.analysis.monitoring.cases import exceedance_sentences
from haztrace.analysis.ordering import by_id
from haztrace.graph_schema.records import Node
from haztrace.platform.graph import batches
from haztrace.platform.store import Transaction
from haztrace.queries.library import find_nodes


def stored_cases(transaction: Transaction, subjects: Iterable[str] | None = None) -> list[Node]:
    """Of these hazards and occurrences, or of all."""
    if subjects is None:
        return by_id(find_nodes(transaction.graph, "monitoring/cases"))
    found = {}
    for ids in batches(subjects):
        for case in find_nodes(transaction.graph, "monitoring/cases_of", ids=ids):
            found[case.id] = case
    return by_id(found.values())


def open_exceedances(transaction: Transaction, hazards: Collection[str] | None) -> dict[str, str]:
    """For each hazard that has an unresolved exceedance, a sentence that says so. None stands for all hazards."""
    return exceedance_sentences(stored_cases(transaction, hazards))
