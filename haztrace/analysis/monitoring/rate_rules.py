"""The rules on rates in service that no open case covers."""

from collections.abc import Iterator

from haztrace.analysis.monitoring.cases import subject_of
from haztrace.analysis.monitoring.poisson import estimate, is_exceeded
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
    "occurrence-dropped",
    "An occurrence was retired, moved or counted down, and with it the hazard's rate would be unknown or too high.",
    _THRESHOLDS,
    needs=Needs.ITEM,
    blocks_service=True,
    claim_state="defeated",
)
def occurrence_dropped(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """Forgetting needs a signature, even where there was too little in the log for a case to open."""
    record = log.fact(SERVICE_RECORD)
    for hazard, dropped in record.dropped.items():
        if hazard not in record.occurrences:
            continue
        count = dropped.total() + sum(one.number for one in record.occurrences[hazard])
        hours = record.exposures[hazard].timeline.total
        threshold = record.thresholds[hazard]
        if hours and threshold and not is_exceeded(count, hours, threshold):
            continue
        cause = (
            f"{hazard} has lost {counted(dropped.total(), 'occurrence')} ({listing(sorted(dropped))}), "
            "and is not shown to be within its threshold if that is counted."
        )
        remedy = "Undo that, or have the safety authority say why it does not count, with "
        yield hazard, Problem(cause, remedy + command("waive", "occurrence-dropped", hazard) + ".")


@rule(
    "residual-frequency-contradicted",
    "A hazard is within its threshold, but occurs more often than its residual frequency says.",
    "The log must not contradict itself",
    needs=Needs.ITEM,
    blocks_service=True,
    claim_state="defeated",
)
def residual_frequency_contradicted(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """It blocks service where the matrix never accepts the risk at the frequency that was seen."""
    return ((hazard, message) for hazard, message, is_refused in _contradicted_bands(log) if is_refused)


@residual_frequency_contradicted.also(needs=Needs.ITEM, blocks_service=False)
def residual_frequency_too_low(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    return ((hazard, message) for hazard, message, is_refused in _contradicted_bands(log) if not is_refused)


def _contradicted_bands(log: LogSnapshot) -> Iterator[tuple[str, str, bool]]:
    """Even the lower bound of the rate must be above the band, so that one early occurrence contradicts nothing."""
    record = log.fact(SERVICE_RECORD)
    for hazard in record.hazards:
        claimed = hazard.fields.get("residual_frequency")
        band = log.matrix.band(claimed)
        count = sum(one.number for one in record.occurrences[hazard.id])
        hours = record.exposures[hazard.id].timeline.total
        threshold = record.thresholds[hazard.id]
        if not (band and threshold and is_exceeded(count, hours, band[1])) or is_exceeded(count, hours, threshold):
            continue
        lowest = estimate(count, hours).lower or 0.0
        if lowest > band[1]:
            seen = log.matrix.frequency_of(lowest)
            risk = log.matrix.risk(hazard.fields.get("residual_severity"), seen)
            cause = f"With {counted(count, 'occurrence')}, {hazard.id} is at frequency {seen} or worse, not {claimed}."
            remedy = "Correct its " + field_name("residual_frequency") + ", or waive this finding."
            yield hazard.id, Problem(cause, remedy), risk is not None and log.matrix.condition(risk) == "never"


@rule(
    "rate-still-exceeded",
    "A case is closed, but the rate is still above the threshold, or above the one that was exceeded.",
    _THRESHOLDS,
    needs=Needs.ITEM,
    blocks_service=True,
    claim_state="defeated",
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
