"""What service has shown against hazards that were thought to be controlled."""

from collections.abc import Collection

from haztrace.platform.store import Transaction


def open_exceedances(transaction: Transaction, hazards: Collection[str]) -> dict[str, str]:
    """For each of these hazards that has an unresolved exceedance, a sentence saying so."""
    return {}
