"""The rules on rates in service that no open case covers."""

from collections.abc import Iterator

from haztrace.analysis.monitoring.cases import subject_of
from haztrace.analysis.monitoring.poisson import is_exceeded
from haztrace.analysis.monitoring.rules import SERVICE_RECORD
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.errors import Problem, command, field_name
from haztrace.graph_schema.figures import three_figures
from haztrace.graph_schema.phrases import counted, listing

_THRESHOLDS = "49 CFR 236.917(b), hazards against their thresholds"
_ACCEPT = "It bars service until more exposure brings the rate down, or the safety authority waives this finding."


@rule(
    "occurrence-unjudged",
    "A hazard has occurred, and has no exposure or no threshold to judge that by.",
    _THRESHOLDS,
    needs=Needs.ITEM,
    blocks_service=True,
)
def occurrence_unjudged(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """Nobody can tell whether it is an exceedance, and what is unknown is not good."""
    record = log.fact(SERVICE_RECORD)
    for hazard, occurrences in record.occurrences.items():
        if not occurrences:
            continue
        cause = f"{hazard} has {counted(sum(one.number for one in occurrences), 'occurrence')}"
        exposure = record.exposures[hazard]
        if not exposure.timeline.total:
            remedy = "Link it to the system that it arises in, and import that system's hours."
            if exposure.converted.unconverted:
                unit = exposure.converted.unconverted[0].unit
                remedy = f"Say how its {unit} convert, with " + command("factor", f'"{unit}"', "HOURS") + "."
            yield hazard, Problem(f"{cause} and no exposure that counts, so its rate is unknown.", remedy)
        elif not record.thresholds[hazard]:
            yield hazard, Problem(f"{cause} and no threshold.", "Set its " + field_name("threshold") + ".")


@rule(
    "rate-still-exceeded",
    "A case is closed, but the rate is still above the threshold, or above the one that was exceeded.",
    _THRESHOLDS,
    needs=Needs.ITEM,
    blocks_service=True,
)
def rate_still_exceeded(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """The message gives the count but not the hours, so a waiver outlasts more running but not another occurrence."""
    record = log.fact(SERVICE_RECORD)
    with_open_case = {subject_of(case.fields) for case, _ in record.open_cases}
    for hazard, occurrences in record.occurrences.items():
        if hazard in with_open_case:
            continue
        count = sum(one.number for one in occurrences)
        threshold = record.thresholds[hazard]
        if threshold and is_exceeded(count, record.exposures[hazard].timeline.total, threshold):
            yield hazard, Problem(_above(hazard, count, threshold) + ".", _ACCEPT)
        elif hazard in record.unrecovered:
            cause = _above(hazard, *max(record.unrecovered[hazard]))
            cause += ", by the threshold, occurrences and factors of its closed case. Changing those does not undo it."
            yield hazard, Problem(cause, _ACCEPT)


def _above(hazard: str, count: int, threshold: float) -> str:
    occurrences = counted(count, "occurrence")
    return f"With {occurrences}, the rate of {hazard} is still above {three_figures(threshold)} per hour"


@rule(
    "exposure-counted-twice",
    "The exposure of one fleet, location, unit or version looks like the total of the others.",
    _THRESHOLDS,
    needs=Needs.ITEM,
)
def exposure_counted_twice(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """It still counts, because one fleet may really run as much as the others together."""
    by_systems = {exposure.systems: exposure for exposure in log.fact(SERVICE_RECORD).exposures.values()}
    for exposure in by_systems.values():
        for total in exposure.totals:
            ids = listing([period.id for period in total.periods])
            yield total.periods[0].subject, Problem(str(total), f"If it is a total, retire {ids}. If not, waive this.")
