"""What service has shown against hazards that were thought to be controlled."""

from collections.abc import Collection

from haztrace.analysis.monitoring.cases import exceedance_sentences
from haztrace.platform.store import Transaction
from haztrace.queries.monitoring.cases import stored_cases


def open_exceedances(transaction: Transaction, hazards: Collection[str] | None) -> dict[str, str]:
    """For each hazard that has an unresolved exceedance, a sentence that says so. None stands for all hazards."""
    return exceedance_sentences(stored_cases(transaction, hazards))
