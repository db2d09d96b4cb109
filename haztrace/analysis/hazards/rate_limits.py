"""The limits that a hazard states for its rate. Every rate here is per hour."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Literal, NamedTuple

from haztrace.errors import InputError
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.values import Value, parse_number

LimitName = Literal["threshold", "mtthe", "allocated", "function", "residual_frequency"]
OWN_LIMITS: tuple[LimitName, ...] = ("threshold", "mtthe")  # the hazard's fields that state a rate directly


_PHRASES = {
    "threshold": "the hazard's threshold",
    "mtthe": "one over the hazard's MTTHE",
    "allocated": "the allocated rate",
    "function": "the threshold of its function",
    "residual_frequency": "the top of the residual frequency band",
}


class RateLimit(NamedTuple):
    """A rate that must not be exceeded."""

    rate: float
    name: LimitName  # the field that states it

    @property
    def is_band(self) -> bool:
        """Whether it is the top of a band of the risk matrix. A rate that equals it lies in the next band."""
        return self.name == "residual_frequency"


def limit_phrase(name: str | None) -> str:
    """How pages, commands and reports name a limit. It is empty for none."""
    return _PHRASES.get(name or "", "")


def stated_limits(
    hazard: Mapping[str, Value],
    *,
    allocated: float | None = None,
    of_function: float | None = None,
    matrix: Matrix | None = None,
) -> list[RateLimit]:
    """Every limit on a hazard's rate, the strictest first.

    `hazard` holds its fields, of which `threshold` and `mtthe` are limits. `allocated` adds the rate allocated to its
    top event, `of_function` the threshold of the function in which it arises, and `matrix` the top of the band of its
    residual frequency.
    """
    limits = []
    if "threshold" in hazard:
        limits.append(RateLimit(float(hazard["threshold"]), "threshold"))
    if "mtthe" in hazard:
        with suppress(InputError):  # in an older log, mtthe may be any text
            mtthe = hazard["mtthe"]
            hours = parse_number(mtthe) if isinstance(mtthe, str) else mtthe
            limits.append(RateLimit(1 / hours, "mtthe"))
    if allocated:
        limits.append(RateLimit(allocated, "allocated"))
    if of_function:
        limits.append(RateLimit(of_function, "function"))
    if matrix:
        band = matrix.band(hazard.get("residual_frequency"))
        if band and band[1] < math.inf:
            limits.append(RateLimit(band[1], "residual_frequency"))
    return sorted(limits, key=lambda limit: limit.rate)


def tolerable_rate(hazard: Mapping[str, Value], *, allocated: float | None = None) -> float | None:
    """The strictest of a hazard's `threshold`, its `mtthe` and, if it is given, its top event's allocation."""
    limits = stated_limits(hazard, allocated=allocated)
    return limits[0].rate if limits else None


def limit_in_service(hazard: Mapping[str, Value], matrix: Matrix) -> RateLimit | None:
    """What monitoring compares with. The residual band counts only if the hazard states no rate of its own."""
    has_own_limit = any(name in hazard for name in OWN_LIMITS)
    limits = stated_limits(hazard, matrix=None if has_own_limit else matrix)
    return limits[0] if limits else None
