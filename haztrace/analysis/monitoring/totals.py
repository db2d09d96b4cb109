"""Exposure that looks like the total of other exposure, under a name of its own."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from haztrace.analysis.monitoring.periods import Period
from haztrace.analysis.monitoring.timeline import Timeline
from haztrace.graph_schema.areas.monitoring import FACETS
from haztrace.graph_schema.text import key

_EVERY = re.compile(
    "all|whole|entire|complete|combined|overall|full|every|both|wide|aggregated?|(fleet|network|system)wide"
    "|alle|ganze[sr]?|gesamte[sr]?|gesamt(flotte|netz)|tous|toute?s?|ensemble"
)
_GROUP = re.compile(
    "(location|site|depot|line|route|region|fleet|train|vehicle|unit|version|network|system|railway|type|area)s?"
    "|the|of|as|a|together|flotten?|netz|fahrzeuge|standorte|parc|la|le|les|de|du"
)
_ROUNDING = 0.005  # of figures that were added up before they were rounded


class Total(NamedTuple):
    """The periods of one fleet, location, unit or version, which repeat those of the others."""

    facet: str
    name: str
    periods: list[Period]

    def __str__(self) -> str:
        return (
            f"The exposure of the {self.facet} '{self.name}' looks like the total of the others, "
            "so the same running may count twice."
        )


def means_all(facet: str) -> bool:
    """'All depots' or 'Whole fleet' is not one more depot or fleet."""
    words = [word for word in key(facet).split("_") if not _GROUP.fullmatch(word)]
    return bool(words) and all(_EVERY.fullmatch(word) for word in words)


def likely_totals(periods: Iterable[Period]) -> Iterator[Total]:
    """Whatever it is called, a total is as large as two or more others together, over the same days."""
    groups: dict[tuple[str, str, str], dict[str, list[Period]]] = defaultdict(lambda: defaultdict(list))
    for period in periods:
        for facet, name in zip(FACETS, period.facets, strict=True):
            if name and period.amount:
                groups[period.subject, period.unit, facet][name].append(period)
    for (_, _, facet), by_name in sorted(groups.items()):
        if len(by_name) < 2:
            continue
        everything = Timeline(period for own in by_name.values() for period in own)
        for name, own in sorted(by_name.items()):
            repeated = own if means_all(name) else _as_large_as_the_rest(own, everything)
            others = [other for other in by_name if repeated and other != name and _coincide(by_name[other], repeated)]
            if len(others) >= (1 if means_all(name) else 2):
                yield Total(facet, name, repeated)


def _as_large_as_the_rest(own: list[Period], everything: Timeline) -> list[Period]:
    """All these periods if their sum nearly is, or else the single ones that are exactly."""

    def is_half(periods: Sequence[Period], tolerance: float) -> bool:
        first, last = _span(periods)
        together = everything.through(last) - everything.through(first - 1)
        return math.isclose(together, 2 * sum(period.amount for period in periods), rel_tol=tolerance)

    if is_half(own, _ROUNDING):
        return own
    return [period for period in own if is_half([period], 1e-9)]


def _coincide(periods: Sequence[Period], others: Sequence[Period]) -> bool:
    first, last = _span(others)
    return any(period.first <= last and first <= period.last for period in periods)


def _span(periods: Sequence[Period]) -> tuple[int, int]:
    return min(period.first for period in periods), max(period.last for period in periods)
