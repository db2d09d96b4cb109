"""A predicted rate, revised by what happened in service (gamma-Poisson)."""

import math
from statistics import NormalDist
from typing import NamedTuple

from haztrace.analysis.monitoring.poisson import CONFIDENCE, gamma_quantile

WEAK_SHAPE = 0.5  # the prediction weighs as much as half an occurrence


class Posterior(NamedTuple):
    rate: float  # the mean
    lower: float
    upper: float


def prior_shape(error_factor: float | None) -> float:
    """That of the gamma distribution with the mean and variance of a lognormal one with this error factor."""
    if not error_factor or error_factor <= 1:
        return WEAK_SHAPE
    sigma = math.log(min(error_factor, 1000)) / NormalDist().inv_cdf(0.95)
    return 1 / math.expm1(sigma**2)


def update(prior_rate: float, shape: float, count: int, exposure: float) -> Posterior:
    events, hours = shape + count, shape / prior_rate + exposure
    return Posterior(events / hours, *(gamma_quantile(events, side) / hours for side in (1 - CONFIDENCE, CONFIDENCE)))
