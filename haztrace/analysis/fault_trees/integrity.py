"""Safety integrity levels, and whether a rate meets its target."""

from typing import Literal

from haztrace.analysis.hazards.rate_limits import RateLimit

TargetStatus = Literal["met", "missed", "unknown"]

LOWEST_IN_THE_TABLE = 1e-9
_ROUNDING = 1e-9
_UPPER_BOUNDS = {4: 1e-8, 3: 1e-7, 2: 1e-6, 1: 1e-5}


def sil_of(tolerable_rate: float) -> int:
    """Zero where the rate asks for no SIL."""
    return next((sil for sil, bound in _UPPER_BOUNDS.items() if tolerable_rate < bound * (1 - _ROUNDING)), 0)


def misses(rate: float, limit: RateLimit) -> bool:
    """A rate on the boundary between two bands is in the worse one. Any other limit may be met exactly."""
    if limit.is_band:
        return is_within(limit.rate, rate)
    return not is_within(rate, limit.rate)


def is_within(rate: float, target: float) -> bool:
    return rate <= target * (1 + _ROUNDING)
