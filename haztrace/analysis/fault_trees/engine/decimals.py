"""Working with more digits, for figures that are the difference of two nearly equal probabilities."""

from decimal import Decimal

DIGITS = 80


def exact_chances(down: float, up: float) -> tuple[Decimal, Decimal]:
    """Two decimals that add up to exactly one, so that a difference of probabilities is not rounding error."""
    return (Decimal(down), 1 - Decimal(down)) if down < up else (1 - Decimal(up), Decimal(up))
