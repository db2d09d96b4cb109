"""What a count of events in an exposure says about a constant rate."""

from functools import cache
from typing import Literal, NamedTuple

CONFIDENCE = 0.95  # of each one-sided bound
_ROUNDING = 1e-12

RateVerdict = Literal["exceeded", "unknown", "undemonstrated", "demonstrated"]


class Estimate(NamedTuple):
    rate: float | None = None
    lower: float | None = None
    upper: float | None = None


@cache
def gamma_quantile(shape: float, probability: float) -> float:
    """Half of chi2(probability, 2 * shape)."""
    from scipy.special import gammaincinv

    return float(gammaincinv(shape, probability)) if shape else 0.0


def estimate(count: int, exposure: float) -> Estimate:
    """The observed rate with its exact (Garwood) bounds, or nothing without exposure."""
    if exposure <= 0:
        return Estimate()
    lower, upper = gamma_quantile(count, 1 - CONFIDENCE), gamma_quantile(count + 1, CONFIDENCE)
    return Estimate(count / exposure, lower / exposure, upper / exposure)


def is_exceeded(count: float, exposure: float, threshold: float) -> bool:
    """Three events in 3e5 hours do not exceed 1e-5, however the product rounds."""
    return exposure > 0 and count > threshold * exposure * (1 + _ROUNDING)


def clean_exposure_needed(count: int, exposure: float, threshold: float) -> float:
    """How much more exposure without an event would bring the upper bound down to the threshold."""
    return max(gamma_quantile(count + 1, CONFIDENCE) / threshold - exposure, 0.0)


def verdict(count: int, exposure: float, threshold: float | None) -> RateVerdict:
    if threshold is None or exposure <= 0:
        return "unknown"
    if is_exceeded(count, exposure, threshold):
        return "exceeded"
    return "undemonstrated" if clean_exposure_needed(count, exposure, threshold) else "demonstrated"
