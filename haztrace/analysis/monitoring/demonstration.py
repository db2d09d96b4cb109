"""The hours that can demonstrate a threshold: those of the present version, counted once."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from haztrace.analysis.monitoring.exposure import Exposure
from haztrace.analysis.monitoring.periods import Period, iso
from haztrace.analysis.monitoring.timeline import Timeline
from haztrace.analysis.ordering import natural
from haztrace.graph_schema.areas.monitoring import FACETS

_EQUIPMENT = FACETS.index("equipment")
_VERSION = FACETS.index("version")


class Version(NamedTuple):
    """The present version of a design or a unit that a hazard depends on."""

    item: str
    name: str
    changed: int | None  # the day on which it replaced another in the log


class PresentHours(NamedTuple):
    """The hours that are left, and why the others are not among them."""

    hours: float
    since: int  # occurrences count from this day
    notes: list[str]


def names_versions(exposure: Exposure) -> bool:
    """Whether any of it says which version ran."""
    return any(period.facets[_VERSION] for period in exposure.timeline.periods)


def present_hours(exposure: Exposure, versions: Collection[Version]) -> PresentHours:
    """Leave out likely totals, the hours of other versions, and those from before the equipment changed."""
    repeated = {period.id for total in exposure.totals for period in total.periods}
    periods = [period for period in exposure.timeline.periods if period.id not in repeated]
    named = {_spelling(period.facets[_VERSION]) for period in periods} - {""}
    in_the_log = {_spelling(version.name) for version in versions}

    notes = []
    present = _of_newest_versions(periods, in_the_log)
    timeline = Timeline(present)
    since = 0
    if len(present) < len(periods):
        others = sum(period.amount for period in periods) - timeline.total
        notes.append(f"{others:,.0f} of its hours were not run on the present version, and demonstrate nothing for it.")
        since = timeline.first
    elif named and in_the_log and named.isdisjoint(in_the_log):
        example = min(versions, key=lambda version: version.item)
        notes.append(f"No exposure is of version {example.name} of {example.item}. Check which version ran.")

    hours = timeline.total
    unnamed = [version for version in versions if version.changed and _spelling(version.name) not in named]
    latest = max(unnamed, key=lambda version: (version.changed, version.item), default=None)
    if latest and latest.changed and timeline.through(latest.changed - 1):
        earlier = timeline.through(latest.changed - 1)
        notes.append(
            f"{earlier:,.0f} of its hours were run before the version of {latest.item} changed on "
            f"{iso(latest.changed)}, and demonstrate nothing for the present one."
        )
        hours = max(hours - earlier, 0.0)
        since = latest.changed
    return PresentHours(hours, since, notes)


def _of_newest_versions(periods: Iterable[Period], in_the_log: Collection[str]) -> list[Period]:
    """Each system, and each piece of equipment in it, has versions of its own."""
    groups = defaultdict(list)
    for period in periods:
        groups[period.subject, period.facets[_EQUIPMENT].casefold()].append(period)
    return [period for group in groups.values() for period in _of_newest_version(group, in_the_log)]


def _of_newest_version(periods: Sequence[Period], in_the_log: Collection[str]) -> list[Period]:
    """The newest is one that the log's equipment has, or else the last to start. Unnamed hours count from then."""
    starts: dict[str, int] = {}
    for period in periods:
        name = _spelling(period.facets[_VERSION])
        if name:
            starts[name] = min(period.first, starts.get(name, period.first))
    if not starts:
        return list(periods)
    newest = max(starts, key=lambda name: (name in in_the_log, starts[name], natural(name)))
    present = []
    for period in periods:
        name = _spelling(period.facets[_VERSION])
        if name == newest or (not name and period.first >= starts[newest]):
            present.append(period)
    return present


def _spelling(version: str) -> str:
    return version.casefold().removeprefix("v").strip()
