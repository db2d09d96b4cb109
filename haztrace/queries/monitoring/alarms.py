"""What service has shown against hazards that were thought to be controlled."""

from collections.abc import Collection

from haztrace.platform.store import Transaction
from haztrace.queries.monitoring.cases import is_open, stored_cases


def open_exceedances(transaction: Transaction, hazards: Collection[str]) -> dict[str, str]:
    """For each of these hazards that has an unresolved exceedance, a sentence saying so."""
    return {
        str(case.fields["hazard"]): f"Its threshold was exceeded in service on {case.fields['occurred']} ({case.id})."
        for case in stored_cases(transaction, hazards)
        if is_open(case) and "hazard" in case.fields
    }
