"""A change's risk against the previous condition, and whether 49 CFR 236.909(d) allows an abbreviated assessment."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from haztrace.graph_schema.matrices import Matrix

_ROUNDING = 1e-9


class Risk(NamedTuple):
    rate: float  # per hour
    severity: str | None


def mtthe(risks: Iterable[Risk]) -> float | None:
    """The mean time to any of these hazardous events, in hours."""
    rate = math.fsum(risk.rate for risk in risks)
    return 1 / rate if rate else None


def total_risk(risks: Iterable[Risk], costs: Mapping[str, float], exposure: float) -> float | None:
    """Rate x severity cost x exposure. A sum with a term missing would flatter, so there is none then."""
    terms = [risk.rate * costs.get(risk.severity or "", math.nan) * exposure for risk in risks]
    return None if not terms or any(map(math.isnan, terms)) else math.fsum(terms)


def more_frequent(before: Mapping[str, Risk], after: Mapping[str, Risk]) -> list[str]:
    """Hazard by hazard, because a gain on one does not make up for a loss on another."""
    return [item for item in before.keys() & after.keys() if after[item].rate > before[item].rate * (1 + _ROUNDING)]


def is_ranked_higher(matrix: Matrix, scale: str, before: Mapping[str, object], after: Mapping[str, object]) -> bool:
    """In the initial or the residual rank. With no residual rank the initial one stands, and any rank is above none."""
    codes = matrix.codes(scale)

    def places(fields: Mapping[str, object]) -> tuple[int, int]:
        initial, residual = (fields.get(name) for name in (scale, f"residual_{scale}"))
        first = codes.index(str(initial)) if initial in codes else len(codes)
        return first, codes.index(str(residual)) if residual in codes else first

    return any(new < old for old, new in zip(places(before), places(after), strict=True))
